/** What the report does in the browser. Data only ever becomes text nodes. */
export const PAGE_SCRIPT = `
const fields = JSON.parse(document.getElementById("fields").textContent);
const tip = document.getElementById("tip");

function make(tag, className, ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

function showTip(span) {
  tip.hidden = !span;
  if (!span) return;
  const [name, columns, text, hex, value, fault] = fields[span.closest(".record").dataset.record][span.dataset.field];
  tip.replaceChildren(make("b", "", name), make("small", "", columns), make("code", "", value));
  if (hex) tip.append(make("samp", "", hex));
  if (fault) tip.append(make("p", "", fault));
  else if (!hex && value !== JSON.stringify(text.trimEnd())) tip.append(make("samp", "", 'from "' + text + '"'));
  const box = span.getBoundingClientRect();
  const below = box.bottom + 8 + tip.offsetHeight < innerHeight;
  tip.style.left = Math.max(8, Math.min(box.left, innerWidth - tip.offsetWidth - 16)) + "px";
  tip.style.top = (below ? box.bottom + 8 : box.top - 8 - tip.offsetHeight) + "px";
}

function toggleFields(record) {
  const shown = record.querySelector("table");
  record.querySelector("button").setAttribute("aria-expanded", String(!shown));
  const rows = fields[record.dataset.record];
  if (shown || rows.length === 0) return shown?.remove();
  const hasHex = rows.some((row) => row[3]);
  const line = (tag, className, cells) =>
    make("tr", className, ...cells.filter((_, at) => hasHex || at < 4).map((cell) => make(tag, "", cell)));
  const body = rows.map(([name, columns, text, hex, value, fault]) =>
    line("td", fault ? "differs" : "", [columns, name, value, text && '"' + text + '"', hex]),
  );
  record.lastChild.append(make("table", "", line("th", "", ["Columns", "Field", "Value", "Text", "Hex"]), ...body));
}

const fieldOf = (target) => target?.closest?.("[data-field]");
const spansOf = (record) => [...record.querySelectorAll("[data-field]")];

function neighbour(span, key) {
  let record = span.closest(".record");
  const spans = spansOf(record);
  if (key === "ArrowLeft" || key === "ArrowRight") return spans[spans.indexOf(span) + (key === "ArrowLeft" ? -1 : 1)];
  if (key !== "ArrowUp" && key !== "ArrowDown") return undefined;
  do record = key === "ArrowUp" ? record.previousElementSibling : record.nextElementSibling;
  while (record && spansOf(record).length === 0);
  const left = span.getBoundingClientRect().left + 1;
  return record && (spansOf(record).findLast((each) => each.getBoundingClientRect().left <= left) ?? spansOf(record)[0]);
}

addEventListener("mouseover", ({ target }) => showTip(fieldOf(target) ?? fieldOf(document.activeElement)));
addEventListener("focusin", ({ target }) => showTip(fieldOf(target)));
addEventListener("focusout", () => showTip(undefined));
addEventListener("scroll", () => showTip(fieldOf(document.activeElement)), true);
addEventListener("keydown", (event) => {
  const span = fieldOf(event.target);
  if (event.key === "Escape") showTip(undefined);
  if (span && event.key === "Enter") toggleFields(span.closest(".record"));
  const next = span && neighbour(span, event.key);
  if (!next) return;
  event.preventDefault();
  next.focus();
});
addEventListener("click", ({ target }) => {
  if (target.closest("button, .line") && getSelection().isCollapsed) toggleFields(target.closest(".record"));
  // A fault far to the right is out of sight after the jump to its record.
  const record = document.getElementById(target.closest("#faults a")?.hash.slice(1));
  setTimeout(() => record?.querySelector(".line .error, .line .warning")?.focus());
});
`;
