// Admin groups by the names that the inventory gives them.
import { signal } from '@preact/signals';
import { standIn } from './network.js';

export const groupNames = signal(new Map<number, string>());

/** A file is another network, whose bits mean other things. */
export const groupName = (group: number | string): string =>
  (typeof group === 'number' && !standIn.value?.file && groupNames.value.get(group)) || `${group}`;
