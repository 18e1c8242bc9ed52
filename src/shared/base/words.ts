export function capitalise(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

/** A value as a message shows it: short, and with no control characters. */
export function shown(value: string | number): string {
  const text = String(value);
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

/** `1234567.5` as `1,234,567.5`. */
export function withSeparators(decimal: string): string {
  return decimal.replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));
}

/** A field's name as words: `maxBondDv01` is "max bond DV01". */
export function spaced(name: string): string {
  return name
    .replace(/(?<=[a-z\d])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
    .replace(/\b(dv01|isin|url|tls|lei|mic)(?=s?\b)/g, (it) => it.toUpperCase());
}
