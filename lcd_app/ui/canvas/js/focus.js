/** Keeps the keyboard's place when a list is drawn again. */

/** Mark a control, so that its successor with the same mark takes over the focus. */
export function focusable(control, mark) {
  control.dataset.mark = mark;
  return control;
}

export function replaceKeepingFocus(parent, children) {
  const hadFocus = parent.contains(document.activeElement);
  const { mark } = document.activeElement?.dataset ?? {};
  parent.replaceChildren(...children);
  if (!hadFocus) return;
  const controls = [...parent.querySelectorAll("[data-mark]")];
  (controls.find((control) => control.dataset.mark === mark) ?? controls[0])?.focus({ preventScroll: true });
}
