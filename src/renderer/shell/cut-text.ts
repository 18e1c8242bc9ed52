/** Any text that is cut short gets all of it as a tooltip, unless it already has one. */
export function titleCutText(): void {
  const titled = new WeakSet<Element>();
  window.addEventListener('mouseover', ({ target }) => {
    for (let it = target instanceof Element ? target : null; it; it = it.parentElement) {
      if (titled.has(it)) it.removeAttribute('title');
      if (it.hasAttribute('title')) return;
      if (it.scrollWidth <= it.clientWidth || getComputedStyle(it).textOverflow !== 'ellipsis') continue;
      titled.add(it);
      return it.setAttribute('title', it.textContent);
    }
  });
}
