import { DateTime, job, round } from 'calf';
import { berthsPerSection, cleanStays, example, parking } from './stays.js';

const HOUR = 3600;

/** `hour` counts from 1970. */
type Usage = { hour: number; section: string; count: number };
type Report = { start_time: DateTime; end_time: DateTime; section: string; count: number; percentage: number };

export default job({
  name: 'parking-hourly-usage',
  describe: "How many of each section's berths are in use, hour by hour",
  example,
  inputs: { parking },
  steps({ parking }) {
    const stays = cleanStays(parking);
    const capacity = berthsPerSection(stays).broadcast(
      (sections) => new Map([...sections].map(({ section, count }) => [section, count])),
    );

    return stays
      .map<[number, string], number>(({ berth, section, start, end }, emit) => {
        for (let hour = Math.floor(start / HOUR); hour * HOUR < end; hour++) emit([hour, section], berth);
      })
      .reduce<Usage>(([hour, section], berths, emit) => emit({ hour, section, count: new Set(berths).size }), {
        name: 'count berths in use',
      })
      .sortBy(({ hour, section }) => [hour, section])
      .mapOnly<Report>(({ hour, section, count }, emit) =>
        emit({
          start_time: DateTime.fromSeconds(hour * HOUR),
          end_time: DateTime.fromSeconds((hour + 1) * HOUR),
          section,
          count,
          percentage: round((100 * count) / (capacity.value.get(section) as number), 1),
        }),
      )
      .select('start_time', 'end_time', 'section', 'count', 'percentage');
  },
});
