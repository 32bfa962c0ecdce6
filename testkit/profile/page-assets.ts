export const PAGE_STYLE = `
:root { color-scheme: light dark; --faint: light-dark(#5d6570, #9aa3ad); --page: light-dark(#fff, #15181c); }
body { font: 15px/1.45 system-ui, sans-serif; margin: 2rem auto; padding: 0 1.25rem; max-width: 80rem; background: var(--page); }
h1 { font: 600 1.35rem ui-monospace, monospace; margin: 0; overflow-wrap: anywhere; }
h2 { font-size: 1rem; margin: 2rem 0 0; }
p { margin: 0.2rem 0 0.6rem; color: var(--faint); }
.lead { font-size: 1.2rem; }
.status { min-height: 1.5em; margin-top: 0.4rem; overflow-wrap: anywhere; }
.row { display: flex; }
.frame { flex: none; min-width: 0; }
.zoomed { width: 100% !important; }
.row:has(> .zoomed) > :not(.zoomed) { display: none; }
button { display: block; width: 100%; height: 26px; padding: 0; border: 0; overflow: hidden; cursor: pointer;
  font: 12px ui-monospace, monospace; text-align: left; color: #14171a; box-shadow: inset -1px -1px var(--page); container-type: inline-size; }
button span { display: block; padding: 0 5px; overflow: hidden; white-space: nowrap; text-overflow: ellipsis; }
@container (width < 34px) { button span { display: none; } }
button i { font-style: normal; opacity: 0.7; }
button:hover, button:focus-visible { filter: brightness(0.88); }
.call { background: #c9ced6; } .instructions { background: #f5a44f; } .library { background: #fad7ac; } .code { background: #93b8ee; }
.storage { background: #8ed2a4; } .log { background: #d3aeee; } .crypto { background: #f29b9b; }
.return { background: #8fd8dc; } .balance { background: #e6dc7e; } .memory, .adjustment { background: #d8c6b4; }
table { border-collapse: collapse; margin-top: 0.4rem; font-variant-numeric: tabular-nums; }
td { padding: 0.1rem 0 0.1rem 2rem; text-align: right; white-space: nowrap; }
td:first-child { padding-left: 0; text-align: left; white-space: normal; overflow-wrap: anywhere; }
td b { display: inline-block; width: 0.8em; height: 0.8em; margin-right: 0.5em; border-radius: 2px; }
.part { color: var(--faint); font-size: 0.9em; } .part td:first-child { padding-left: 2.2em; }
.total { font-weight: 600; border-top: 1px solid var(--faint); }
`;

export const PAGE_SCRIPT = `
for (const graph of document.querySelectorAll(".graph")) {
  const describe = ({ target }) => {
    const button = target.closest("button");
    if (button) graph.nextElementSibling.textContent = button.title;
  };
  graph.addEventListener("mouseover", describe);
  graph.addEventListener("focusin", describe);
  graph.addEventListener("click", ({ target }) => {
    for (const frame of graph.querySelectorAll(".zoomed")) frame.classList.remove("zoomed");
    let frame = target.closest("button")?.parentElement;
    for (; frame; frame = frame.parentElement.closest(".frame")) frame.classList.add("zoomed");
  });
}
`;
