import { useEffect, useRef, useState } from 'preact/hooks';
import { pickEnd } from '../paths/request.js';
import { isLan } from '../state/network.js';
import { inspect, panel, selection } from '../state/view.js';
import { followAlgorithm } from './algorithm.js';
import { Legend } from './legend.js';
import { type MapElements, type MapHandle, startMap } from './renderer.js';
import { Tooltip } from './tooltip.js';

const ZOOM_STEP = 1.6;

function onClick(kind: 'node' | 'link', id: string): void {
  if (kind === 'link' || panel.value !== 'Path' || isLan(id)) return inspect(kind, id);
  selection.value = { kind, id };
  pickEnd(id);
}

const hasWebGl = (): boolean => document.createElement('canvas').getContext('webgl2') !== null;

export function MapView() {
  const elements = useRef({} as MapElements).current;
  const keep = (name: keyof MapElements) => (element: HTMLElement | null) =>
    void (element && Object.assign(elements, { [name]: element }));
  const [canDraw] = useState(hasWebGl);
  const [map, setMap] = useState<MapHandle | undefined>(undefined);
  useEffect(() => {
    const started = canDraw ? startMap(elements, onClick) : undefined;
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
    <div class="map-frame">
      <Legend />
      <div class="map">
        <canvas ref={keep('backdrop')} />
        <div
          ref={keep('container')}
          class="drawing"
          role="img"
          aria-label="The network. The Routers and Links tables hold the same."
        />
        <div class="labels">
          <canvas ref={keep('labels')} />
        </div>
        <div ref={keep('buttons')} class="row map-buttons">
          <button type="button" aria-label="Zoom in" onClick={() => map?.zoom(ZOOM_STEP)}>
            +
          </button>
          <button type="button" aria-label="Zoom out" onClick={() => map?.zoom(1 / ZOOM_STEP)}>
            −
          </button>
          <button type="button" onClick={() => map?.fit()}>
            Fit
          </button>
          <button type="button" onClick={() => map?.rearrange()}>
            Rearrange
          </button>
        </div>
        <Tooltip />
      </div>
    </div>
  );
}
