/** Hues for fields. Red and amber are kept for faults. */
export const HUES = [260, 160, 310, 210, 120];

export const PAGE_STYLE = `
:root {
  color-scheme: light dark;
  --page: #f4f5f7; --card: #fff; --ink: #1b2230; --soft: #5d6779; --rule: #e2e5ea; --link: #2458c6;
  --error: #c0212b; --error-back: #fdeceb; --warning: #855a00; --warning-back: #fff3d1; --fine: #14723c; --fine-back: #e2f5e9;
  --field: 0.925 0.05; --field-lit: 0.83 0.1;
  --mono: 13px/20px ui-monospace, "SF Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #0f1218; --card: #181c25; --ink: #e4e8f0; --soft: #98a2b5; --rule: #2a303d; --link: #8ab4ff;
    --error: #ff8e8a; --error-back: #3a1c20; --warning: #f0c15c; --warning-back: #382c12; --fine: #6fd69a; --fine-back: #15301f;
    --field: 0.35 0.06; --field-lit: 0.47 0.1;
  }
}
* { box-sizing: border-box; margin: 0; padding: 0; }
body {
  display: grid; grid-template: auto auto minmax(0, 1fr) / 270px minmax(0, 1fr); column-gap: 14px; height: 100vh; padding: 0 18px 18px;
  background: var(--page); color: var(--ink); font: 13px/1.45 system-ui, sans-serif;
}
a { color: inherit; text-decoration: none; }
small { color: var(--soft); font-size: 12px; font-weight: 400; }
code, samp { font: var(--mono); font-size: 12px; }
ol, ul { list-style: none; }
.note, #faults p, #tip p { white-space: pre-wrap; }

header { grid-area: 1 / 1 / 2 / 3; display: flex; flex-wrap: wrap; align-items: baseline; gap: 4px 12px; padding: 14px 2px 12px; }
h1 { font-size: 19px; overflow-wrap: anywhere; }
header p { flex: 1; color: var(--soft); }
header strong { padding: 3px 12px; border-radius: 20px; }
strong.error { color: var(--error); background: var(--error-back); }
strong.warning { color: var(--warning); background: var(--warning-back); }
strong.fine { color: var(--fine); background: var(--fine-back); }
#omission { grid-area: 2 / 1 / 3 / 3; margin-bottom: 12px; padding: 8px 14px; border: 1px solid var(--rule); border-radius: 8px; background: var(--card); }
aside, main { grid-row: 3; display: flex; flex-direction: column; gap: 14px; min-height: 0; }
section { display: flex; flex-direction: column; min-height: 0; overflow: hidden; border: 1px solid var(--rule); border-radius: 10px; background: var(--card); }
h2 { padding: 9px 14px; border-bottom: 1px solid var(--rule); font-size: 13px; }
h2 small { margin-left: 6px; }
section > :last-child { overflow: auto; }

#faults { flex: none; max-height: 55%; }
#faults li + li { border-top: 1px solid var(--rule); }
#faults li > * { display: block; padding: 8px 14px; overflow-wrap: anywhere; }
#faults a:hover, #groups a:hover { background: var(--page); }
#faults code { display: block; font-weight: 700; }
code.error, .note.error, .differs { color: var(--error); }
code.warning, .note.warning { color: var(--warning); }

#groups { flex: 1; }
#groups > ul { padding: 8px 14px; }
#groups li ul { margin: 4px 0 0 3px; padding-left: 12px; border-left: 2px solid var(--rule); }
#groups li { padding: 3px 0; }
#groups li > :first-child { display: flex; align-items: baseline; gap: 6px; }
#groups a small { margin-left: auto; }
#groups p { color: var(--soft); font-size: 12px; }
#groups em { padding: 0 6px; border-radius: 9px; background: var(--error-back); color: var(--error); font-size: 11px; font-style: normal; font-weight: 700; }

#records { flex: 1; }
.sheet { flex: 1; scroll-padding: 60px 20px 60px 190px; }
.rows { width: max-content; min-width: 100%; padding-bottom: 8px; font: var(--mono); font-variant-ligatures: none; }
.record, .ruler { display: flex; background: var(--card); }
.ruler { position: sticky; top: 0; z-index: 2; color: var(--soft); white-space: pre; }
.gutter {
  position: sticky; left: 0; z-index: 1; flex: none; display: flex; gap: 10px; width: 170px; padding: 1px 10px 1px 0; border: 0;
  background: inherit; color: var(--soft); font: 12px/20px system-ui, sans-serif; text-align: left; white-space: nowrap;
}
button.gutter { cursor: pointer; }
.gutter span { min-width: 38px; text-align: right; font-variant-numeric: tabular-nums; }
.gutter b { overflow: hidden; color: var(--ink); font-weight: 400; text-overflow: ellipsis; }
.body { padding: 1px 14px 1px 0; }
.line, .hex { min-height: 20px; white-space: pre; unicode-bidi: bidi-override; }
.hex { min-height: 0; color: var(--soft); line-height: 14px; }
.line i { display: inline-block; width: 1ch; transform: scaleX(0.6); transform-origin: left; font-style: normal; }
.line span { padding: 2px 0; border-radius: 3px; box-shadow: inset -1px 0 var(--card); }
[data-field] { background: oklch(var(--field) var(--hue)); cursor: pointer; }
[data-field]:hover, [data-field]:focus { background: oklch(var(--field-lit) var(--hue)); outline: 2px solid var(--ink); }
${HUES.map((hue, at) => `.hue${at} { --hue: ${hue}; }`).join("\n")}
.line .filler { background: var(--page); color: var(--soft); }
.line span.error { background: var(--error); color: var(--card); font-weight: 700; }
.line span.warning { background: var(--warning); color: var(--card); font-weight: 700; }
.has-error { background: var(--error-back); }
.has-warning { background: var(--warning-back); }
.skipped, .skipped b { color: var(--soft); }
.record:target .gutter { box-shadow: inset 4px 0 var(--link); }
.note { position: sticky; left: 170px; max-width: 720px; padding: 2px 0; font: 12px/1.45 system-ui, sans-serif; }
.gap { margin: 5px 0; padding: 2px 0 2px 170px; border-block: 1px dashed var(--rule); color: var(--soft); font: 12px/20px system-ui, sans-serif; }

table { border-collapse: collapse; }
th, td { padding: 3px 14px 3px 0; font-weight: 400; text-align: left; }
thead th, .record th { background: var(--card); color: var(--soft); font: 12px/20px system-ui, sans-serif; }
tr + tr { border-top: 1px solid var(--rule); }
.record table { margin: 6px 0 10px; border: 1px solid var(--rule); background: var(--card); font-size: 12px; white-space: pre; }
.record td { max-width: 44ch; overflow: hidden; text-overflow: ellipsis; }
.record td:first-child, .record th:first-child, #totals td:first-child { padding-left: 14px; }
#totals { flex: none; max-height: 32%; }
#totals table { width: 100%; font-variant-numeric: tabular-nums; }
#totals thead { position: sticky; top: 0; }
#totals tr > :nth-child(n + 5) { text-align: right; }
#totals a { color: var(--link); }
#totals code { color: var(--soft); }
.agrees td:first-child { color: var(--fine); }
tr.differs { background: var(--error-back); }

#tip {
  position: fixed; z-index: 3; max-width: min(460px, 90vw); max-height: 50vh; overflow: hidden; padding: 8px 12px; border-radius: 8px;
  background: var(--ink); color: var(--card); box-shadow: 0 6px 20px #0005; pointer-events: none; overflow-wrap: anywhere;
}
#tip small { margin-left: 10px; color: inherit; opacity: 0.75; }
#tip code, #tip samp { display: block; white-space: pre-wrap; }
#tip code { font-size: 14px; }
#tip samp { opacity: 0.75; }

@media (max-width: 820px), print {
  body { display: block; height: auto; }
  aside { margin-bottom: 14px; }
  #faults, #groups, #totals { flex: none; max-height: 50vh; }
  #records { flex: none; max-height: 90vh; }
}
@media print {
  #faults, #groups, #totals, #records { max-height: none; }
}
`;

/** Both lie over the report, so that nothing moves when they come and go. */
export const WATCH_STYLE = `
#watch { position: fixed; right: 20px; bottom: 0; color: var(--soft); font-size: 12px; }
#watch.stopped { padding: 4px 12px; border-radius: 8px 8px 0 0; background: var(--warning-back); color: var(--warning); font-weight: 700; }
#failure {
  position: fixed; z-index: 4; inset: 8px 12px auto; max-height: 60vh; overflow: auto; padding: 12px 16px; border: 2px solid var(--error);
  border-radius: 10px; background: var(--error-back); box-shadow: 0 6px 20px #0005;
}
#failure b { color: var(--error); }
#failure pre { margin-top: 6px; font: var(--mono); white-space: pre-wrap; }
body:has(#failure) > :is(header, aside, main, #omission) { opacity: 0.45; }
`;
