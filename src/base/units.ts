import { z } from 'zod';

const NUMBER = String.raw`(\d+\.?\d*(?:e[+-]?\d+)?|\.\d+)`;
const BANDWIDTH = new RegExp(
  String.raw`^${NUMBER}\s*([kmgt]?)(?:bps|bits?/s|b/s|bits?|b|(?<=g)(?:b?e|ig(?:e|abits?)?))?$`,
  'i',
);
const DURATION = new RegExp(String.raw`^${NUMBER}\s*(us|µs|μs|ms|s)$`, 'i');
const DECIMAL_EXPONENT: Record<string, number> = { '': 0, k: 3, m: 6, g: 9, t: 12 };

/** Multiplies by a power of ten without the error of 8.2 * 1e9. */
function scale(digits: string, exponent: number): number | undefined {
  const value = Number((Number(digits) * 10 ** exponent).toPrecision(15));
  return Number.isFinite(value) ? value : undefined;
}

/** bit/s from "2.5G", "400 Mbps", "10GE" or "1e9". "400 MB/s" and "400 MBps" could mean bytes, and are refused. */
export function parseBandwidth(text: string): number | undefined {
  const match = BANDWIDTH.exec(text.trim());
  if (!match || /B(?!it|IT|PS|[Ee])/.test(text)) return undefined;
  return scale(match[1]!, DECIMAL_EXPONENT[match[2]!.toLowerCase()]!);
}

/** Microseconds from "20ms", "900 us" or "1.5s". A bare number has no unit, and is refused. */
export function parseDurationUs(text: string): number | undefined {
  const match = DURATION.exec(text.trim());
  if (!match) return undefined;
  const unit = match[2]!.toLowerCase();
  return scale(match[1]!, unit === 's' ? 6 : unit === 'ms' ? 3 : 0);
}

const BANDWIDTH_HINT = 'expected bit/s as a number, or text such as "2.5G" or "400 Mbps"';

/** A bandwidth as users give it. It has no transform, so that it can stand in a response: use `bitsPerSecond`. */
export const bandwidthInputSchema = z
  .union(
    [
      z.number().nonnegative(),
      z
        .string()
        .max(40)
        .refine((text) => parseBandwidth(text) !== undefined, BANDWIDTH_HINT),
    ],
    BANDWIDTH_HINT,
  )
  .meta({ description: 'bit/s, or text such as "2.5G" or "400 Mbps"' });

/** The value of a bandwidth that passed `bandwidthInputSchema`. */
export function bitsPerSecond(bandwidth: number | string | undefined): number {
  return typeof bandwidth === 'string' ? parseBandwidth(bandwidth)! : (bandwidth ?? 0);
}

/** A rate as a router would advertise it, in float32 bytes/s: 100 Gbit/s becomes 99,999,997,952. */
export function asAdvertised(bits: number): number {
  return 8 * Math.fround(bits / 8);
}

function withUnit(value: number, units: string[]): string {
  const rounded = Number(value.toPrecision(4));
  const step = Math.max(0, Math.min(units.length - 1, Math.floor(Math.log10(rounded) / 3)));
  return `${Number((rounded / 1000 ** step).toPrecision(4))} ${units[step]}`;
}

export function formatBandwidth(bits: number): string {
  return withUnit(bits, ['bit/s', 'kbit/s', 'Mbit/s', 'Gbit/s', 'Tbit/s']);
}

export function formatDurationUs(microseconds: number): string {
  return withUnit(microseconds, ['µs', 'ms', 's']);
}
