import { column, type Dataset, desc, job, param, sum } from 'calf';
import { maxRounds } from '../common/params.js';
import { adjacencyLists, edges, type Node } from './edges.js';

type Page = Node & { rank: number };

export default job({
  name: 'pagerank',
  describe: 'The PageRank of each node of a graph, the highest first',
  example: '--edges samples/edges.txt',
  inputs: { edges },
  params: {
    damping: param.number({ default: 0.85, describe: 'The chance of following a link, from 0 to 1' }),
    tolerance: param.number({ default: 1e-9, describe: 'End when no rank moves by more' }),
    maxRounds,
  },
  steps({ edges }, { damping, tolerance, maxRounds }) {
    if (damping < 0 || damping > 1) throw new Error(`--damping is a chance from 0 to 1, not ${damping}.`);
    const nodes = adjacencyLists(edges);
    const nodeCount = nodes.mapOnly<number>((_node, emit) => emit(1)).broadcast(sum);

    const round = (pages: Dataset<Page>): Dataset<Page> => {
      // A page with no links gives its rank to all pages.
      const dangling = pages
        .mapOnly<number>(({ links, rank }, emit) => links.length === 0 && emit(rank))
        .broadcast(sum);
      const shares = pages.map<string, number>(({ links, rank }, emit) => {
        for (const link of links) emit(link, rank / links.length);
      });
      // The page itself goes through the shuffle too, so that the next round has its links.
      return pages
        .map<string, Page>((page, emit) => emit(page.node, page))
        .union(shares.combine((a, b) => a + b))
        .reduce<Page>((node, values, emit, task) => {
          const [page, ...received] = [...values] as [Page, ...number[]];
          const followed = sum(received) + dangling.value / nodeCount.value;
          const rank = (1 - damping) / nodeCount.value + damping * followed;
          task.count('ranks that moved', Math.abs(rank - page.rank) > tolerance ? 1 : 0);
          emit({ node, links: page.links, rank });
        });
    };

    return nodes
      .mapOnly<Page>(({ node, links }, emit) => emit({ node, links, rank: 1 / nodeCount.value }))
      .iterate(round, { maxRounds, while: 'ranks that moved', name: 'pass the ranks on' })
      .select({ node: column.text(), rank: column.number() })
      .sortBy(({ node, rank }) => [desc(rank), node]);
  },
});
