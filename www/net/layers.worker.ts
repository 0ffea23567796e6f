// Runs dagre, which takes long on a large net, away from the page.
import { type EdgeLabel, Graph, layout } from '@dagrejs/dagre';
import type { Layers, Structure } from './layers';

const NODE_HEIGHT = 66;
const LABEL_HEIGHT = 20;
/** Heavier arcs are kept shorter and straighter. A flow stays by the tank that it drains. */
const WEIGHTS = { fluid: 6, token: 3, guard: 1, other: 1 };

function layered({ nodes, arcs }: Structure): Layers {
  const graph = new Graph({ multigraph: true });
  graph.setGraph({ rankdir: 'LR', nodesep: 8, edgesep: 12, ranksep: 20 });
  for (let node = 0; node < nodes; node++)
    graph.setNode(String(node), { width: 10, height: NODE_HEIGHT });
  const labels = arcs.map(({ from, to, kind, labelled, drains }, index) => {
    const size = labelled ? { width: 10, height: LABEL_HEIGHT } : {};
    const label: EdgeLabel = { ...size, labelpos: 'c', weight: WEIGHTS[kind] + Number(drains) };
    graph.setEdge(String(from), String(to), label, String(index));
    return label;
  });
  layout(graph);

  const centres = Array.from({ length: nodes }, (_, node) => graph.node(String(node)));
  // dagre also has a layer between any two layers of nodes. Only those with a label are kept.
  const kept = [...centres, ...labels.filter((_, index) => arcs[index].labelled)];
  const xs = [...new Set(kept.map(({ x }) => Math.round(x)))].sort((a, b) => a - b);
  const columns = new Map(xs.map((x, column) => [x, column]));
  const column = (x = NaN): number => columns.get(Math.round(x)) ?? -1;
  return {
    columns: xs.length,
    nodes: centres.map(({ x, y }) => ({ column: column(x), y })),
    arcs: labels.map(({ points = [], x }, index) => ({
      via: points
        .slice(1, -1)
        .map((point) => ({ column: column(point.x), y: point.y }))
        .filter((point) => point.column >= 0),
      labelColumn: arcs[index].labelled ? column(x) : -1,
    })),
  };
}

addEventListener('message', ({ data }: MessageEvent<Structure>) => postMessage(layered(data)));
