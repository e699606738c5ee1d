import { column, type Dataset, job, param } from 'calf';
import { maxRounds } from '../common/params.js';
import { adjacencyLists, edges, type Node } from './edges.js';

/** `hops` is null until the search reaches the node. */
type Visit = Node & { hops: number | null };

export default job({
  name: 'shortest-paths',
  describe: 'How many edges lead from one node to each other, by breadth-first search',
  example: '--edges samples/edges.txt --from 1',
  inputs: { edges },
  params: { from: param.text({ describe: 'The node to start from' }), maxRounds },
  steps({ edges }, { from, maxRounds }) {
    const nodes = adjacencyLists(edges);
    const hasStart = nodes.mapOnly<1>(({ node }, emit) => node === from && emit(1)).broadcast(([found]) => found === 1);

    // Each round, the nodes that were reached last (the frontier) offer their neighbours one hop more.
    const round = (visits: Dataset<Visit>, frontier: number): Dataset<Visit> =>
      visits
        .map<string, Visit | 'reached'>((visit, emit) => {
          emit(visit.node, visit);
          if (visit.hops === frontier) for (const link of visit.links) emit(link, 'reached');
        })
        .reduce<Visit>((_node, [...values], emit, task) => {
          const visit = values.find((value) => value !== 'reached') as Visit;
          const isNew = visit.hops === null && values.includes('reached');
          task.count('nodes reached', isNew ? 1 : 0);
          emit(isNew ? { ...visit, hops: frontier + 1 } : visit);
        });

    return nodes
      .mapOnly<Visit>(({ node, links }, emit) => {
        if (!hasStart.value) throw new Error(`--from ${from} is no node of this graph.`);
        emit({ node, links, hops: node === from ? 0 : null });
      })
      .iterate(round, { maxRounds, while: 'nodes reached', name: 'widen the frontier' })
      .mapOnly<Visit>((visit, emit) => visit.hops !== null && emit(visit))
      .select({ node: column.text(), hops: column.integer() })
      .sortBy(({ node, hops }) => [hops, node]);
  },
});
