// Human units. A value that was not advertised stays undefined.
type Figure = number | undefined;

function scaled(value: Figure, units: string[]): string | undefined {
  if (value === undefined) return undefined;
  const rounded = Number(value.toPrecision(3));
  const step = Math.max(0, Math.min(units.length - 1, Math.floor(Math.log10(rounded) / 3)));
  return `${Number((rounded / 1000 ** step).toPrecision(3))} ${units[step]}`;
}

export const bandwidth = (bits: Figure): string | undefined =>
  scaled(bits, ['bit/s', 'kbit/s', 'Mbit/s', 'Gbit/s', 'Tbit/s']);
export const duration = (microseconds: Figure): string | undefined => scaled(microseconds, ['µs', 'ms', 's']);
export const percent = (value: Figure, digits = 3): string | undefined =>
  value === undefined ? undefined : `${Number(value.toPrecision(digits))} %`;
export const list = (items: (string | number)[] | undefined): string | undefined => items?.join(', ') || undefined;
export const clock = (time: string): string => new Date(time).toLocaleTimeString([], { hour12: false });
export const dated = (time: string): string => `${new Date(time).toLocaleDateString()} ${clock(time)}`;
export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
