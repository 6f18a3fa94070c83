// What the colours mean, and the choices that change the drawing.
import { groupName } from '../state/groups.js';
import { inMaintenance } from '../state/maintenance.js';
import { isRepeat, shown } from '../state/network.js';
import { adminGroup, leastLoad, type Measure, measure, overlay, priority, srlg } from '../state/view.js';
import { Choice, Problem } from '../ui/parts.js';
import { algorithmGraph, algorithmProblem, algorithmsInUse, chosenAlgorithm } from './algorithm.js';
import { groupsInUse, scale, srlgsInUse, theme, UTILIZATION_LIMITS } from './colors.js';
import { foldBy, openSites, patternProblem, sitePattern } from './sites.js';

const MEASURES: [Measure, string][] = [
  ['fullness', 'Used or booked'],
  ['measured', 'Measured use'],
  ['reserved', 'Reserved or booked'],
  ['unreserved', 'Unreserved'],
  ['delay', 'Delay'],
  ['loss', 'Loss'],
  ['group', 'Admin group'],
  ['area', 'Area'],
];
/** A longer list would be no way to choose; a link's own SRLGs can always be lit from its panel. */
const MAX_LISTED = 300;

export function Legend() {
  const numbered = (values: number[]): [number, string][] => values.map((value) => [value, `${value}`]);
  const risks = [
    ...new Set([...srlgsInUse.value.slice(0, MAX_LISTED), ...(srlg.value === undefined ? [] : [srlg.value])]),
  ];
  const links = [...shown.value.links.values()];
  const { utilization: planned, marked = [], drained } = overlay.value;
  const drains = [
    inMaintenance.value.nodes,
    inMaintenance.value.links,
    new Set(drained?.nodes),
    new Set(drained?.links),
  ];
  const dashed: [boolean, string, string][] = [
    [links.some(({ anomalous }) => anomalous), theme.value.mark, 'anomalous'],
    [marked.length > 0, theme.value.mark, 'down or blocking'],
    [drains.some(({ size }) => size > 0), theme.value.drain, 'drained'],
    [links.some((link) => link.reason && !isRepeat(link)), theme.value.unknown, 'inactive'],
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
          options={groupsInUse.value.slice(0, MAX_LISTED).map((bit) => [bit, groupName(bit)])}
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
      <Choice
        label="Show loads"
        value={leastLoad.value}
        options={[[0, 'All'], ...UTILIZATION_LIMITS.map((limit): [number, string] => [limit, `From ${limit} %`])]}
        onChange={(value) => (leastLoad.value = value)}
      />
      <Folding />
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

function Folding() {
  const fold = (by: typeof foldBy.value): void => {
    foldBy.value = by;
    openSites.value = new Set();
  };
  const options: [typeof foldBy.value, string][] = [
    ['nothing', 'No'],
    ['name', 'By name'],
  ];
  if ([...shown.value.nodes.values()].some(({ site }) => site)) options.push(['inventory', 'By inventory']);
  return (
    <>
      <Choice label="Fold sites" value={foldBy.value} options={options} onChange={fold} />
      {foldBy.value === 'name' && (
        <label>
          <span>Site pattern</span>
          <input
            value={sitePattern.value}
            onChange={({ currentTarget }) => (sitePattern.value = currentTarget.value)}
          />
          <Problem text={patternProblem.value} />
        </label>
      )}
      {openSites.value.size > 0 && (
        <button type="button" onClick={() => fold(foldBy.value)}>
          Fold all
        </button>
      )}
    </>
  );
}
