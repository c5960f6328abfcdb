// A page from file:// may not read files, but it may load a script. So it asks one beside it for the latest version.

export function signalScript(version: string): string {
  return `document.currentScript.dataset.version = ${JSON.stringify(version)};\n`;
}

/** Loads the page again when there is another version, and carries over where its reader was. */
export const WATCH_SCRIPT = `
const watch = document.getElementById("watch");
const sheet = document.querySelector(".sheet");
const byId = (id) => (id ? document.getElementById(id) : null);
const scrollers = () => [...document.querySelectorAll("section > :last-child")];
const topOf = (element) => element.getBoundingClientRect().top - sheet.getBoundingClientRect().top;
// A record's label is not counted, as it changes with the spec.
const textRoot = (element) => element.querySelector(":scope > .body") ?? element;

function pointOf(node, offset) {
  const holder = (node instanceof Element ? node : node.parentElement).closest("[id]");
  if (!holder) return undefined;
  const range = new Range();
  range.setStart(textRoot(holder), 0);
  range.setEnd(node, offset);
  return [holder.id, range.toString().length];
}

function nodeAt([id, count], isStart) {
  if (!byId(id)) return undefined;
  const texts = document.createTreeWalker(textRoot(byId(id)), NodeFilter.SHOW_TEXT);
  for (let text; (text = texts.nextNode()); count -= text.length)
    if (count < text.length + (isStart ? 0 : 1)) return [text, count];
}

function currentView() {
  const focused = document.activeElement.closest(".record");
  const isInSight = (record) => record && topOf(record) + record.offsetHeight > 0 && topOf(record) < sheet.clientHeight;
  const top = [focused, ...document.querySelectorAll(".record")].find(isInSight);
  const span = document.activeElement.closest("[data-field]");
  const range = getSelection().isCollapsed ? undefined : getSelection().getRangeAt(0);
  return {
    page: [scrollX, scrollY],
    scrolled: scrollers().map((each) => [each.parentElement.id, each.scrollLeft, each.scrollTop]),
    top: top && sheet.scrollTop > 0 && [top.id, topOf(top)],
    opened: [...document.querySelectorAll(".record:has(table)")].map(({ id }) => id),
    focus: focused && [focused.id, span && fields[focused.dataset.record][span.dataset.field][0], span && pointOf(span, 0)],
    selection: range && [pointOf(range.startContainer, range.startOffset), pointOf(range.endContainer, range.endOffset)],
  };
}

/** The field of that name, or else the one in its place, as after a rename. */
function refocus([id, name, point]) {
  const record = byId(id);
  if (!record) return;
  const named = spansOf(record).find((span) => fields[record.dataset.record][span.dataset.field][0] === name);
  const inPlace = point && fieldOf(nodeAt(point, true)?.[0].parentElement);
  (named ?? inPlace ?? record.querySelector("button")).focus({ preventScroll: true });
}

function restore({ page, scrolled, top, opened, focus, selection }) {
  for (const id of opened) if (byId(id) && !byId(id).querySelector("table")) toggleFields(byId(id));
  for (const [id, left, down] of scrolled) byId(id)?.lastElementChild.scrollTo(left, down);
  // Faults above it may have come or gone, and the record that is looked at should not move.
  if (top && byId(top[0])) sheet.scrollBy(0, topOf(byId(top[0])) - top[1]);
  scrollTo(...page);
  if (focus) refocus(focus);
  const [start, end] = (selection || []).map((point, at) => point && nodeAt(point, at === 0));
  if (start && end) getSelection().setBaseAndExtent(...start, ...end);
}

// The version for which the page was loaded again. If it did not come, asking for it once more would never end.
let awaited = history.state?.awaited;
const view = history.state?.view;
history.scrollRestoration = "manual";
history.replaceState(null, "");
if (view) {
  restore(view);
  // The browser may yet jump to the record that the address names.
  addEventListener("load", () => restore(view));
}

function ask() {
  const signal = document.createElement("script");
  signal.src = "./" + watch.dataset.signal + "?" + Date.now();
  signal.onload = signal.onerror = () => {
    const { version } = signal.dataset;
    signal.remove();
    if (version === watch.dataset.version) awaited = undefined;
    else if (version && version !== awaited) {
      history.replaceState({ awaited: version, view: currentView() }, "");
      return location.reload();
    }
    const state = version ? "Watching for changes" : "No longer watched: this page may be out of date";
    if (watch.textContent !== state) watch.textContent = state;
    watch.className = version ? "" : "stopped";
    setTimeout(ask, version ? 250 : 1500);
  };
  document.head.append(signal);
}
ask();
`;
