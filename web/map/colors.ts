// How links are coloured. The steps differ in lightness as well as hue, so they survive every kind of colour blindness.
import { computed } from '@preact/signals';
import { freeOn, fullnessOf, measuredPercent, reservedPercent } from '../state/load.js';
import { shown } from '../state/network.js';
import type { Link } from '../state/session.js';
import { adminGroup, isDark, measure, overlay, priority } from '../state/view.js';
import { bandwidth, duration, percent } from '../ui/format.js';

const THEMES = {
  light: {
    steps: ['#8fc1e3', '#3f9aa8', '#e0a200', '#d1590f', '#7d1043'],
    ...{ unknown: '#9aa3ad', faint: '#c6cdd5', node: '#2b3644', label: '#1c2530', paper: '#f9fafb', mark: '#c4161c' },
    ...{ drain: '#8b4fd0', land: '#f9fafb', border: '#dfe4e9' },
  },
  dark: {
    steps: ['#35608c', '#3aa0a8', '#e08a2e', '#ffd24d', '#ff8fb8'],
    ...{ unknown: '#66717e', faint: '#44505e', node: '#d5dde6', label: '#e6ebf0', paper: '#1b222b', mark: '#ff6b6b' },
    ...{ drain: '#c09bf5', land: '#1b222b', border: '#2a333e' },
  },
};

/** Okabe and Ito's palette. */
const CATEGORIES = ['#1f83c7', '#e0700f', '#009e73', '#cc79a7', '#56b4e9', '#b8a600'];
export const categoryColor = (index: number): string => CATEGORIES[index % CATEGORIES.length]!;

export const theme = computed(() => THEMES[isDark.value ? 'dark' : 'light']);

export interface Scale {
  colorOf: (link: Link) => string;
  legend: [color: string, text: string][];
}

function stepped(
  read: (link: Link) => number | undefined,
  limits: number[],
  show: (value: number) => string | undefined,
  colors = theme.value.steps,
): Scale {
  const { unknown } = theme.value;
  return {
    colorOf(link) {
      const value = read(link);
      return value === undefined ? unknown : colors[limits.filter((limit) => value >= limit).length]!;
    },
    legend: [
      ...limits.map((limit, step): [string, string] => [colors[step]!, `< ${show(limit)}`]),
      [colors[limits.length]!, `≥ ${show(limits.at(-1)!)}`],
      [unknown, 'not advertised'],
    ],
  };
}

/** Round figures that split the network's own values about evenly. */
function quintiles(read: (link: Link) => number | undefined): number[] {
  const values = Float64Array.from([...shown.value.links.values()].flatMap((link) => read(link) ?? [])).sort();
  const limits = [0.2, 0.4, 0.6, 0.8].map((share) =>
    Number((values[Math.floor(share * values.length)] || 1).toPrecision(1)),
  );
  return [...new Set(limits)].sort((a, b) => a - b);
}

export const UTILIZATION_LIMITS = [25, 50, 70, 85];

/** The kind of load that is on show, in per cent. */
export const loadOf = computed((): ((link: Link) => number | undefined) => {
  const planned = overlay.value.utilization;
  if (planned) return ({ id }) => planned.percent.get(id);
  return measure.value === 'measured' ? measuredPercent : measure.value === 'reserved' ? reservedPercent : fullnessOf;
});

export const scale = computed((): Scale => {
  const { steps, unknown, faint } = theme.value;
  if (overlay.value.utilization) return stepped(loadOf.value, [50, 70, 85, 100], percent);
  switch (measure.value) {
    case 'fullness':
    case 'measured':
    case 'reserved':
      return stepped(loadOf.value, UTILIZATION_LIMITS, percent);
    case 'unreserved': {
      const level = priority.value;
      const read = (link: Link): number | undefined => (level === 7 ? freeOn(link) : link.unreservedBandwidth?.[level]);
      // 100 Gbit/s is advertised as a little less, and belongs with its round figure.
      return stepped((link) => read(link) && read(link)! * 1.000001, quintiles(read), bandwidth, steps.toReversed());
    }
    case 'delay':
      return stepped(
        ({ delayUs }) => delayUs,
        quintiles(({ delayUs }) => delayUs),
        duration,
      );
    case 'loss':
      return stepped(({ lossPercent }) => lossPercent, [0.001, 0.01, 0.1, 1], percent);
    case 'group': {
      const bit = adminGroup.value ?? groupsInUse.value[0];
      const colorOf = ({ adminGroups }: Link): string =>
        bit !== undefined && adminGroups?.includes(bit) ? categoryColor(0) : faint;
      return {
        colorOf,
        legend: [
          [categoryColor(0), 'in the group'],
          [faint, 'not in it'],
        ],
      };
    }
    case 'area': {
      const areas = [...new Set([...shown.value.links.values()].flatMap(({ area }) => area ?? []))].sort();
      return {
        colorOf: ({ area }) => (area === undefined ? unknown : categoryColor(areas.indexOf(area))),
        legend: areas.slice(0, 12).map((area, index) => [categoryColor(index), area]),
      };
    }
  }
});

const inUse = (read: (link: Link) => number[] | undefined) =>
  computed(() =>
    [...new Set([...shown.value.links.values()].flatMap((link) => read(link) ?? []))].sort((a, b) => a - b),
  );

export const groupsInUse = inUse(({ adminGroups }) => adminGroups);
export const srlgsInUse = inUse(({ srlgs }) => srlgs);
