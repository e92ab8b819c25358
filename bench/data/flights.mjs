// Generated rows in the format of the flight study's file. The same count gives the same bytes.
import { cached, writeLines } from './files.mjs';
import { seeded } from './seeded.mjs';

export const STUDY_ROWS = 6_364_153;

const AIRPORTS = 'ATL BOS CLT DEN DFW DTW EWR IAD JFK LAX LGA MIA OAK ORD PHL SFO'.split(' ');
const AIRLINES = Object.entries({
  DL: 'Delta',
  AA: 'American Airlines',
  UA: 'United',
  NK: 'Spirit Airlines',
  B6: 'JetBlue Airways',
});
const PLANES = [
  'Airbus A321',
  'Boeing 737-800',
  'Embraer 175',
  'Boeing 717',
  'Canadair Regional Jet 900',
  '',
];
const CABINS = [...Array(30).fill('coach'), 'premium coach', 'business', 'first'];
const HEADER =
  'legId,searchDate,flightDate,startingAirport,destinationAirport,fareBasisCode,travelDuration,elapsedDays,isBasicEconomy,' +
  'isRefundable,isNonStop,baseFare,totalFare,seatsRemaining,totalTravelDistance,segmentsDepartureTimeEpochSeconds,' +
  'segmentsDepartureTimeRaw,segmentsArrivalTimeEpochSeconds,segmentsArrivalTimeRaw,segmentsArrivalAirportCode,' +
  'segmentsDepartureAirportCode,segmentsAirlineName,segmentsAirlineCode,segmentsEquipmentDescription,' +
  'segmentsDurationInSeconds,segmentsDistance,segmentsCabinCode';
const FIRST_DAY = Date.UTC(2022, 3, 16) / 1000;

export const flightsFile = (rows) => cached(`flights-${rows}.csv`, (path) => writeFlights(path, rows));

function writeFlights(path, rows) {
  const { below, pick } = seeded(1);
  const formatted = new Map();
  const iso = (seconds) =>
    formatted.get(seconds) ?? formatted.set(seconds, new Date(seconds * 1000).toISOString()).get(seconds);
  const local = (seconds) => `${iso(seconds - 4 * 3600).slice(0, -1)}-04:00`;
  const bool = (value) => (value ? 'True' : 'False');

  function row() {
    const searched = FIRST_DAY + below(170) * 86_400;
    const start = searched + (1 + below(60)) * 86_400 + below(288) * 300;
    const [code, airline] = pick(AIRLINES);
    let [at, from] = [start, pick(AIRPORTS)];
    const legs = Array.from({ length: pick([1, 1, 2, 2, 2, 2, 2, 3]) }, (_unused, index) => {
      const [leaves, seconds, to] = [
        at + Math.sign(index) * (30 + below(400)) * 60,
        (45 + below(300)) * 60,
        pick(AIRPORTS),
      ];
      const distance = below(14) === 0 ? 'None' : 100 + below(2500);
      const leg = [
        leaves,
        local(leaves),
        leaves + seconds,
        local(leaves + seconds),
        to,
        from,
        airline,
        code,
        pick(PLANES),
        seconds,
        distance,
        pick(CABINS),
      ];
      [at, from] = [leaves + seconds, to];
      return leg;
    });
    const minutes = (at - start) / 60;
    const days = Math.floor(minutes / 1440);
    const fare = 3000 + below(90_000);
    const distance = legs.reduce((sum, leg) => sum + Number(leg[10]), 0);
    return [
      Array.from({ length: 4 }, () =>
        below(2 ** 32)
          .toString(16)
          .padStart(8, '0'),
      ).join(''),
      iso(searched).slice(0, 10),
      iso(start).slice(0, 10),
      legs[0][5],
      from,
      `${pick('KLMQVY')}A${below(22)}${pick('ANO')}A0MQ`,
      `P${days ? `${days}D` : ''}T${Math.floor(minutes / 60) % 24}H${minutes % 60}M`,
      days,
      ...[below(7) === 0, below(5000) === 0, legs.length === 1].map(bool),
      ...[fare, Math.round(fare * 1.075) + 2360].map((cents) => (cents / 100).toFixed(2)),
      below(10),
      distance || '',
      ...legs[0].map((_value, field) => legs.map((leg) => leg[field]).join('||')),
    ].join(',');
  }

  writeLines(path, HEADER, rows, row);
}
