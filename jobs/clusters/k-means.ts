import { column, type Dataset, job, param, table } from 'calf';
import { maxRounds } from '../common/params.js';
import { addPoint, firstDifferent, nearest, type Point, readPoints } from './points.js';

type Cluster = { cluster: number; size: number; centre: Point };
/** A centre in the making. Means cannot be added up, but sums and sizes can. */
type Total = { size: number; sum: Point };

export default job({
  name: 'k-means',
  describe: 'Groups points into k clusters, each around its mean',
  example: '--points samples/points.csv --columns x,y',
  inputs: { points: table() },
  params: {
    columns: param.text({ describe: 'The columns that make a point, with commas' }),
    k: param.integer({ default: 3, describe: 'How many clusters' }),
    maxRounds,
  },
  steps({ points: rows }, { columns, k, maxRounds }) {
    if (k < 1) throw new Error(`--k must be 1 or more, not ${k}.`);
    const names = columns.split(',').map((name) => name.trim());
    const points = readPoints(rows, names);

    // The loop carries only the centres. The points stay where they are, and every map task sees all centres.
    const round = (clusters: Dataset<Cluster>): Dataset<Cluster> => {
      const centres = clusters.broadcast(([...all]) =>
        all.sort((a, b) => a.cluster - b.cluster).map((it) => it.centre),
      );
      return points
        .mapTask<number, Total>((emit) => {
          const totals = centres.value.map((centre) => ({ size: 0, sum: centre.map(() => 0) }));
          return {
            map(point) {
              const total = totals[nearest(point, centres.value)];
              total.size++;
              addPoint(total.sum, point);
            },
            cleanup: () => totals.forEach((total, cluster) => emit(cluster, total)),
          };
        })
        .reduce<Cluster>(
          (cluster, [{ size, sum }, ...others], emit, task) => {
            for (const other of others) {
              size += other.size;
              addPoint(sum, other.sum);
            }
            const before = centres.value[cluster];
            const centre = size === 0 ? before : sum.map((total) => total / size);
            task.count('centres that moved', centre.some((value, axis) => value !== before[axis]) ? 1 : 0);
            emit({ cluster, size, centre });
          },
          { reducers: 1 },
        );
    };

    return firstDifferent(points, k)
      .mapOnly<Cluster>(([cluster, centre], emit) => emit({ cluster, size: 0, centre }))
      .iterate(round, { maxRounds, while: 'centres that moved', name: 'move the centres' })
      .mapOnly<Record<string, number>>(({ cluster, size, centre }, emit) =>
        emit({ ...Object.fromEntries(names.map((name, axis) => [name, centre[axis]])), cluster, size }),
      )
      .select({
        cluster: column.integer(),
        size: column.integer(),
        ...Object.fromEntries(names.map((name) => [name, column.number()])),
      });
  },
});
