// The table of communities, which one job prints and another correlates.
import { column, type Dataset, type Feature, geojson, InputError, param, polygonFinder, type Row, table } from 'calf';
import { dollars, incomeColumn } from './incomes.js';
import { crimeTable, isLocated, position } from './lapd.js';

const crimeColumns = { occurred: column.dateTime('DATE OCC'), ...position };
const incomeColumns = { communities: column.text('Community'), income: incomeColumn };

export const example = '--crimes samples/crimes.csv --blocks samples/blocks.geojson --incomes samples/incomes.csv';
export const inputs = { crimes: crimeTable(crimeColumns), blocks: geojson(), incomes: table(incomeColumns) };
export const params = {
  from: param.integer({ default: 2020, describe: 'The first year of crimes' }),
  to: param.integer({ default: 2021, describe: 'The last year of crimes' }),
};

export interface Community {
  community: string;
  population: number;
  crime_total: number;
  median_income: number;
  crimes_per_person: number;
}

interface Sources {
  crimes: Dataset<Row<typeof crimeColumns>>;
  blocks: Dataset<Feature>;
  incomes: Dataset<Row<typeof incomeColumns>>;
}

type Block = { community: string; population: number; geometry: Feature['geometry'] };

/** What is known of a community. Each of the three inputs fills in its own part, and the parts add up. */
type Facts = { people: number; crimes: number; incomeSum: number; incomeRows: number };
const NOTHING: Facts = { people: 0, crimes: 0, incomeSum: 0, incomeRows: 0 };

/** The communities that have people, crimes and an income, in no order. */
export function communities(sources: Sources, { from, to }: { from: number; to: number }): Dataset<Community> {
  if (from > to) throw new Error(`--from ${from} is later than --to ${to}. Give both to choose other years.`);
  const blocks = censusBlocks(sources.blocks);
  const blockAt = blocks.broadcast(polygonFinder);

  const people = blocks.map<string, Facts>(({ community, population }, emit) =>
    emit(community, { ...NOTHING, people: population }),
  );
  const crimes = sources.crimes.map<string, Facts>((crime, emit, task) => {
    if (crime.occurred === null) return task.count('crimes with no date');
    const { year } = crime.occurred;
    if (year < from || year > to) return;
    if (!isLocated(crime)) return task.count('crimes with no location');
    const block = blockAt.value(crime);
    if (block === null) task.count('crimes in no block');
    else emit(block.community, { ...NOTHING, crimes: 1 });
  });
  const incomes = sources.incomes.map<string, Facts>(({ communities, income }, emit, task) => {
    const amount = dollars(income);
    if (communities === null || amount === null) return task.count('income rows with no community or amount');
    for (const name of namesIn(communities)) emit(name, { ...NOTHING, incomeSum: amount, incomeRows: 1 });
  });

  return people
    .union(crimes)
    .union(incomes)
    .combine(addFacts)
    .reduce<Community>(
      (community, parts, emit) => {
        const all = { ...NOTHING };
        for (const part of parts) addFacts(all, part);
        if (all.people <= 0 || all.crimes === 0 || all.incomeRows === 0) return;
        emit({
          community,
          population: all.people,
          crime_total: all.crimes,
          median_income: all.incomeSum / all.incomeRows,
          crimes_per_person: all.crimes / (to - from + 1) / all.people,
        });
      },
      { name: 'gather each community' },
    );
}

function censusBlocks(features: Dataset<Feature>): Dataset<Block> {
  return features.mapOnly(({ geometry, properties }, emit, task) => {
    const community = `${properties?.COMM ?? ''}`.trim().toUpperCase();
    if (community === '' || !geometry) return task.count('blocks with no community or geometry');
    if (properties?.POP20 === undefined) task.count('blocks with no POP20');
    const population = Number(properties?.POP20 ?? 0);
    if (Number.isNaN(population)) throw new InputError(`POP20 must be a number, not "${properties?.POP20}".`);
    emit({ community, population, geometry });
  });
}

/** `Los Angeles (Watts, Florence), Lynwood (north)` names WATTS, FLORENCE and LYNWOOD. */
function namesIn(cell: string): Set<string> {
  const list = cell.replace(/Los Angeles \(([^)]*)\)/g, '$1').replace(/\([^)]*\)/g, '');
  return new Set(list.split(',').map((name) => name.trim().toUpperCase()));
}

function addFacts(a: Facts, b: Facts): Facts {
  a.people += b.people;
  a.crimes += b.crimes;
  a.incomeSum += b.incomeSum;
  a.incomeRows += b.incomeRows;
  return a;
}
