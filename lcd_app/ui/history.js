// One gesture makes one entry in the browser's history, so that Back takes one press. Streamlit
// adds an entry for a new page, and one more whenever the server writes the address.
if (!globalThis.lcdHistory) {
  globalThis.lcdHistory = true;
  let mayAdd = false;
  for (const kind of ["pointerdown", "keydown", "click", "change", "drop"]) {
    addEventListener(kind, () => (mayAdd = true), true);
  }
  const add = history.pushState.bind(history);
  history.pushState = (...entry) => {
    if (mayAdd) add(...entry);
    else history.replaceState(...entry);
    mayAdd = false;
  };
  // The server may have completed the opening address before this script ran. Back then skips it.
  const opening = performance.getEntriesByType("navigation")[0]?.name;
  const wasCompleted = opening !== location.href;
  addEventListener("popstate", (event) => {
    mayAdd = false;
    if (wasCompleted && event.state === null && location.href === opening) history.back();
  });
}
export default function () {}
