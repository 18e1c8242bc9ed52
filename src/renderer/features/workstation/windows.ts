import { toast } from '../../ui';

/** The same page again, for another monitor. It has a selection and a layout of its own. */
export function openWindow(): void {
  const url = new URL(location.href);
  url.searchParams.set('window', 'second');
  const opened = window.open(url, '_blank', 'popup,width=1440,height=900');
  if (!opened && !window.bestfive)
    toast('The browser blocked the new window; allow pop-ups for this page', 'warn');
}
