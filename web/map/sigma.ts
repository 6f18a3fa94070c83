// How sigma is set up: which attribute gives which part of a look.
import type { MultiDirectedGraph } from 'graphology';
import Sigma from 'sigma';
import {
  extremityArrow,
  layerDashed,
  layerFill,
  layerPlain,
  pathCurved,
  pathLine,
  sdfCircle,
  sdfDiamond,
  sdfSquare,
} from 'sigma/rendering';
import type { LinkLook } from './paint.js';
import type { SceneNode } from './scene.js';

export type Drawing = MultiDirectedGraph<SceneNode, LinkLook & { paper: string; ink: string }>;

export function createSigma(graph: Drawing, container: HTMLElement, isDetailed: boolean) {
  const attribute = (name: string) => ({ attribute: name });
  return new Sigma(graph, container, {
    primitives: {
      nodes: { shapes: [sdfCircle(), sdfSquare(), sdfDiamond()], layers: [layerFill()] },
      edges: isDetailed
        ? {
            paths: [pathLine(), pathCurved()],
            extremities: [extremityArrow({ lengthRatio: 3.2, widthRatio: 2.6 })],
            variables: { gap: { type: 'number', default: 0 }, paper: { type: 'color', default: '#fff' } },
            // The gaps of a dashed link are dashes in the colour of the paper.
            layers: [
              layerPlain(),
              layerDashed({
                dashColor: { attribute: 'paper' },
                dashSize: { attribute: 'gap', default: 0, mode: 'pixels' },
                gapSize: { value: 6, mode: 'pixels' },
              }),
            ],
          }
        : undefined,
    },
    styles: {
      nodes: {
        ...{
          x: attribute('x'),
          y: attribute('y'),
          size: attribute('size'),
          color: attribute('color'),
          shape: attribute('shape'),
        },
        labelVisibility: 'hidden',
        cursor: 'pointer',
      },
      edges: {
        ...{ color: attribute('color'), size: attribute('size'), cursor: 'pointer' },
        ...{
          label: attribute('label'),
          labelColor: attribute('ink'),
          labelSize: 11,
          labelFont: 'system-ui, sans-serif',
        },
        labelVisibility: ({ label }: LinkLook) => (label ? ('visible' as const) : ('hidden' as const)),
        labelPosition: 'above',
        labelDepth: 'topNodes',
        depth: ({ isLit, isHot }: LinkLook) => (isLit || isHot ? 'topEdges' : 'edges'),
        ...(isDetailed && { path: 'line', parallelPath: 'curved', parallelSpread: 0.14, head: 'arrow' }),
      },
    },
    settings: {
      itemSizesReference: 'screen',
      enableEdgeEvents: true,
      renderEdgeLabels: true,
      enableNodeDrag: true,
      enableCameraRotation: false,
      allowInvalidContainer: true,
      stagePadding: container.clientWidth < 600 ? 24 : 64,
      edgeLabelAnchors: 'allNodes',
      minEdgeThickness: 0.6,
      edgePickingPadding: 3,
      zoomToSizeRatioFunction: (ratio) => ratio ** 0.2,
    },
  });
}
