import type { FunctionComponent } from 'preact';
import { HistoryPanel } from './history/panel.js';
import iconUrl from './icon.svg';
import { LspPanel } from './lsps/list.js';
import { LspTable } from './lsps/table.js';
import { MapView } from './map/map.js';
import { ActivityPanel } from './panels/activity.js';
import { DetailsPanel } from './panels/details.js';
import { OverviewPanel } from './panels/overview.js';
import { isPasting, PasteBox } from './paste.js';
import { PathPanel } from './paths/panel.js';
import { TracePanel } from './paths/trace.js';
import { OptimizePanel } from './planning/optimize.js';
import { ResultSheet } from './planning/report.js';
import { SimulatePanel } from './planning/simulate.js';
import { OpenFile, previewFiles } from './preview.js';
import { Search } from './search.js';
import { connection } from './state/live.js';
import { live, shown } from './state/network.js';
import { needsSignIn, signIn, token } from './state/session.js';
import { isDark, page, panel, toggleTheme } from './state/view.js';
import { Banners, EmptyDatabase, SignIn } from './status.js';
import { LinkTable, RouterTable } from './tables.js';
import { counted } from './ui/format.js';

const PANELS: Record<string, FunctionComponent> = {
  Overview: OverviewPanel,
  Path: PathPanel,
  Trace: TracePanel,
  Details: DetailsPanel,
  LSPs: LspPanel,
  Optimise: OptimizePanel,
  Simulate: SimulatePanel,
  History: HistoryPanel,
  Activity: ActivityPanel,
};

function Tabs<T extends string>({ label, names, current }: { label: string; names: T[]; current: { value: T } }) {
  return (
    <nav class="tabs" aria-label={label}>
      {names.map((name) => (
        <button key={name} type="button" aria-current={name === current.value} onClick={() => (current.value = name)}>
          {name}
        </button>
      ))}
    </nav>
  );
}

function Summary() {
  const { nodes, links } = shown.value;
  const routers = [...nodes.values()].filter(({ kind }) => kind === 'router').length;
  const usable = [...links.values()].filter(({ from, reason }) => !reason && nodes.get(from)?.kind === 'router').length;
  const isCurrent = connection.value === 'live' && !live.value?.stale;
  return (
    <span class="summary muted">
      <span class={`dot ${isCurrent ? 'good' : 'bad'}`} /> {counted(routers, 'router')}, {counted(usable, 'link')}
    </span>
  );
}

function Stage() {
  if (!live.value) return <p class="centered muted">Loading…</p>;
  if (shown.value.nodes.size === 0) return <EmptyDatabase />;
  return (
    <>
      {/* It keeps its size while it is out of sight, or it would come back drawn for none. */}
      <div class="layer" style={{ visibility: page.value === 'Map' ? undefined : 'hidden' }}>
        <MapView />
      </div>
      {page.value === 'Routers' && <RouterTable />}
      {page.value === 'Links' && <LinkTable />}
      {page.value === 'LSP table' && <LspTable />}
      {page.value === 'Result' && <ResultSheet />}
      {isPasting.value && (
        <div class="card centered wide">
          <PasteBox />
        </div>
      )}
    </>
  );
}

export function App() {
  if (needsSignIn.value) return <SignIn />;
  const Panel = PANELS[panel.value]!;
  return (
    <div
      class="app"
      onDragOver={(event) => event.preventDefault()}
      onDrop={(event) => (event.preventDefault(), void previewFiles(event.dataTransfer?.files))}
    >
      <header>
        <h1>
          <img src={iconUrl} alt="" /> Cairn
        </h1>
        <Tabs label="View" names={['Map', 'Routers', 'Links', 'LSP table']} current={page} />
        <Search />
        <Summary />
        <button type="button" onClick={() => (isPasting.value = !isPasting.value)}>
          Paste
        </button>
        <OpenFile />
        <button type="button" onClick={toggleTheme}>
          {isDark.value ? 'Light' : 'Dark'}
        </button>
        <a class="button" href="docs">
          API
        </a>
        {token.value && (
          <button type="button" onClick={() => signIn(undefined)}>
            Sign out
          </button>
        )}
      </header>
      <main>
        <Banners />
        <div class="stage">
          <Stage />
        </div>
      </main>
      <aside>
        <Tabs label="Panel" names={Object.keys(PANELS)} current={panel} />
        <section class="panel" aria-label={panel.value} tabIndex={0}>
          <Panel />
        </section>
      </aside>
    </div>
  );
}
