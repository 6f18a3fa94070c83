import { z } from 'zod';
import { timeSchema } from '../../history/time.js';
import { elementsSchema } from '../changes.js';

const ids = z.array(z.string());
const name = z
  .string()
  .min(1)
  .max(255)
  .regex(/^[^\p{Cc}\p{Cs}]*$/u, 'control characters are not allowed');
const time = z.iso.datetime({ offset: true, error: 'expected a time with its zone, such as "2026-03-01T02:00:00Z"' });

export const maintenanceInputSchema = z
  .strictObject({
    name: name.optional().describe('Unique; default the id'),
    ...elementsSchema.shape,
    start: time.optional().describe('Default now'),
    end: time.optional().describe('Without one, it lasts until it is changed or deleted'),
  })
  .meta({ id: 'NewMaintenance' });

export const maintenancePatchSchema = maintenanceInputSchema
  .extend({ end: time.nullish().describe('null leaves it open') })
  .meta({ id: 'MaintenancePatch', description: 'Each field given replaces the old one whole' });

export const maintenanceSchema = z
  .strictObject({
    id: z.string(),
    name: z.string(),
    state: z.enum(['scheduled', 'active', 'ended']),
    nodes: ids.describe('By id, so that no renaming changes it'),
    links: ids.describe('By id; each stands for both directions'),
    srlgs: z.array(z.int()).describe('Whichever links are in them at the time'),
    start: timeSchema,
    end: timeSchema.optional(),
  })
  .meta({ id: 'Maintenance', description: 'A time during which paths keep away from routers, links or SRLGs' });

export const maintenanceChangeSchema = z.strictObject({
  cause: z.enum(['created', 'changed', 'deleted', 'started', 'ended']),
  maintenance: maintenanceSchema,
});

const lsp = { id: z.string(), name: z.string() };
const strandedSchema = z.strictObject({
  ...lsp,
  reason: z.enum(['no-path', 'ends-there', 'not-delegated', 'preempted']),
});

export const impactSchema = z
  .strictObject({
    moved: z.array(z.strictObject({ ...lsp, links: z.array(ids).describe('Of each new path') })),
    stranded: z.array(strandedSchema).describe('The LSPs that have nowhere to go'),
    cutOff: ids.describe('The routers that would lose their last way to the rest'),
    warnings: z
      .array(
        z.strictObject({
          message: z.string(),
          maintenances: ids.describe('The names of the other windows'),
          cutOff: ids,
          stranded: z.array(strandedSchema),
        }),
      )
      .describe('What it cuts off only together with windows that overlap it'),
    stale: z.boolean().describe('The topology was not in sync, so this may be wrong'),
  })
  .meta({ id: 'MaintenanceImpact', description: "What a window would do to today's network and LSPs" });

export type MaintenanceInput = z.infer<typeof maintenanceInputSchema>;
export type MaintenancePatch = z.infer<typeof maintenancePatchSchema>;
export type Maintenance = z.infer<typeof maintenanceSchema>;
export type MaintenanceChange = z.infer<typeof maintenanceChangeSchema>;
export type Impact = z.infer<typeof impactSchema>;

/** As it is stored. Its state follows from the clock. */
export type Window = Omit<Maintenance, 'state'>;

export const startOf = ({ start }: Window): number => Date.parse(start);
export const endOf = ({ end }: Window): number => (end === undefined ? Infinity : Date.parse(end));

export function stateOf(window: Window, timeMs: number): Maintenance['state'] {
  return timeMs < startOf(window) ? 'scheduled' : timeMs < endOf(window) ? 'active' : 'ended';
}

export const withState = (window: Window): Maintenance => ({ ...window, state: stateOf(window, Date.now()) });
