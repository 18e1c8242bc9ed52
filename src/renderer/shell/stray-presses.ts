// Presses that the hand makes and the person does not mean.

/** Drops a held Enter, and the second click of a double click on a button that was not there for the first. */
export function ignoreStrayPresses(): void {
  let clicked: { button: Element | null; label: string | null | undefined } = { button: null, label: null };

  function drop(event: Event): void {
    event.preventDefault();
    event.stopPropagation();
  }

  function onClick(event: MouseEvent): void {
    const button = event.target instanceof Element ? event.target.closest('button') : null;
    if (event.detail === 1) clicked = { button, label: button?.textContent };
    if (event.detail < 2 || !button) return;
    if (button !== clicked.button || button.textContent !== clicked.label) drop(event);
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.repeat && event.key === 'Enter' && !(event.target instanceof HTMLTextAreaElement)) drop(event);
  }

  window.addEventListener('click', onClick, true);
  window.addEventListener('keydown', onKeyDown, true);
}
