import { useEffect, useRef, useState } from 'preact/hooks';
import { pickEnd } from '../paths/request.js';
import { isLan, shown } from '../state/network.js';
import {
  adminGroup,
  inspect,
  type Measure,
  measure,
  overlay,
  panel,
  priority,
  selection,
  srlg,
} from '../state/view.js';
import { Choice, Problem } from '../ui/parts.js';
import { algorithmGraph, algorithmProblem, algorithmsInUse, chosenAlgorithm, followAlgorithm } from './algorithm.js';
import { groupsInUse, scale, srlgsInUse, theme } from './colors.js';
import { type MapHandle, startMap } from './renderer.js';

const MEASURES: [Measure, string][] = [
  ['utilization', 'Measured use'],
  ['unreserved', 'Unreserved'],
  ['delay', 'Delay'],
  ['loss', 'Loss'],
  ['group', 'Admin group'],
  ['area', 'Area'],
];
/** A longer list would be no way to choose; a link's own SRLGs can always be lit from its panel. */
const MAX_LISTED = 300;

function onClick(kind: 'node' | 'link', id: string): void {
  if (kind === 'link' || panel.value !== 'Path' || isLan(id)) return inspect(kind, id);
  selection.value = { kind, id };
  pickEnd(id);
}

const hasWebGl = (): boolean => document.createElement('canvas').getContext('webgl2') !== null;

export function MapView() {
  const [container, backdrop] = [useRef<HTMLDivElement>(null), useRef<HTMLCanvasElement>(null)];
  const [canDraw] = useState(hasWebGl);
  const [map, setMap] = useState<MapHandle | undefined>(undefined);
  useEffect(() => {
    const started = canDraw ? startMap(container.current!, backdrop.current!, onClick) : undefined;
    setMap(started);
    return () => started?.stop();
  }, []);
  useEffect(followAlgorithm, []);
  if (!canDraw)
    return (
      <p class="card centered">
        This browser has no WebGL, so there is no drawing. The Routers and Links tables and the path form all work.
      </p>
    );
  return (
    <div class="map">
      <canvas ref={backdrop} />
      <div
        ref={container}
        class="drawing"
        role="img"
        aria-label="The network. The Routers and Links tables hold the same."
      />
      <Legend />
      <div class="row map-buttons">
        <button type="button" onClick={() => map?.fit()}>
          Fit
        </button>
        <button type="button" onClick={() => map?.rearrange()}>
          Rearrange
        </button>
      </div>
    </div>
  );
}

function Legend() {
  const numbered = (values: number[]): [number, string][] => values.map((value) => [value, `${value}`]);
  const risks = [
    ...new Set([...srlgsInUse.value.slice(0, MAX_LISTED), ...(srlg.value === undefined ? [] : [srlg.value])]),
  ];
  const links = [...shown.value.links.values()];
  const planned = overlay.value.utilization;
  const dashed: [boolean, string, string][] = [
    [links.some(({ anomalous }) => anomalous), theme.value.mark, 'anomalous'],
    [links.some(({ reason }) => reason), theme.value.unknown, 'inactive'],
    [algorithmGraph.value !== undefined, theme.value.faint, 'left out'],
  ];
  return (
    <div class="legend">
      {planned ? (
        <strong>{planned.label}</strong>
      ) : (
        <Choice
          label="Colour by"
          value={measure.value}
          options={MEASURES}
          onChange={(value) => (measure.value = value)}
        />
      )}
      {measure.value === 'unreserved' && (
        <Choice
          label="At priority"
          value={priority.value}
          options={numbered([0, 1, 2, 3, 4, 5, 6, 7])}
          onChange={(value) => (priority.value = value)}
        />
      )}
      {measure.value === 'group' && (
        <Choice
          label="Group"
          value={adminGroup.value ?? groupsInUse.value[0] ?? 0}
          options={numbered(groupsInUse.value.slice(0, MAX_LISTED))}
          onChange={(value) => (adminGroup.value = value)}
        />
      )}
      <ul aria-label="Legend">
        {scale.value.legend.map(([color, text]) => (
          <li key={text}>
            <i style={{ borderColor: color }} />
            {text}
          </li>
        ))}
        {dashed.map(
          ([isShown, color, text]) =>
            isShown && (
              <li key={text}>
                <i class="dashed" style={{ borderColor: color }} />
                {text}
              </li>
            ),
        )}
      </ul>
      {algorithmsInUse.value.length > 0 && (
        <Choice
          label="Algorithm"
          value={chosenAlgorithm.value ?? 0}
          options={[[0, '0: all links'], ...numbered(algorithmsInUse.value)]}
          onChange={(value) => (chosenAlgorithm.value = value || undefined)}
        />
      )}
      <Problem text={algorithmProblem.value} />
      {risks.length > 0 && (
        <Choice
          label="Light an SRLG"
          value={srlg.value ?? -1}
          options={[[-1, 'None'], ...numbered(risks)]}
          onChange={(value) => (srlg.value = value < 0 ? undefined : value)}
        />
      )}
    </div>
  );
}
