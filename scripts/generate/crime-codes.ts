// The commonest values of the LAPD's coded columns, with rough shares in percent.

export type Coded = [code: number, description: string, share: number];

export const OFFENCES: Coded[] = [
  [510, 'VEHICLE - STOLEN', 10],
  [624, 'BATTERY - SIMPLE ASSAULT', 9],
  [330, 'BURGLARY FROM VEHICLE', 8],
  [310, 'BURGLARY', 7],
  [440, 'THEFT PLAIN - PETTY ($950 & UNDER)', 7],
  [354, 'THEFT OF IDENTITY', 6],
  [740, 'VANDALISM - FELONY ($400 & OVER, ALL CHURCH VANDALISMS)', 6],
  [626, 'INTIMATE PARTNER - SIMPLE ASSAULT', 5],
  [230, 'ASSAULT WITH DEADLY WEAPON, AGGRAVATED ASSAULT', 6],
  [420, 'THEFT FROM MOTOR VEHICLE - PETTY ($950 & UNDER)', 4],
  [210, 'ROBBERY', 4],
  [331, 'THEFT FROM MOTOR VEHICLE - GRAND ($950.01 AND OVER)', 4],
  [341, 'THEFT-GRAND ($950.01 & OVER)EXCPT,GUNS,FOWL,LIVESTK,PROD', 3],
  [442, 'SHOPLIFTING - PETTY THEFT ($950 & UNDER)', 3],
  [930, 'CRIMINAL THREATS - NO WEAPON DISPLAYED', 2],
  [236, 'INTIMATE PARTNER - AGGRAVATED ASSAULT', 1.5],
  [888, 'TRESPASSING', 1.5],
  [761, 'BRANDISH WEAPON', 1],
  [901, 'VIOLATION OF RESTRAINING ORDER', 1],
  [480, 'BIKE - STOLEN', 1],
];

export const PREMISES: Coded[] = [
  [101, 'STREET', 24],
  [501, 'SINGLE FAMILY DWELLING', 19],
  [502, 'MULTI-UNIT DWELLING (APARTMENT, DUPLEX, ETC)', 12],
  [108, 'PARKING LOT', 7],
  [102, 'SIDEWALK', 5],
  [203, 'OTHER BUSINESS', 5],
  [122, 'VEHICLE, PASSENGER/TRUCK', 3],
  [104, 'DRIVEWAY', 2],
  [707, 'GARAGE/CARPORT', 2],
  [210, 'RESTAURANT/FAST FOOD', 1.5],
  [404, 'DEPARTMENT STORE', 1.5],
  [123, 'PARKING UNDERGROUND/BUILDING', 1],
  [103, 'ALLEY', 1],
  [109, 'PARK/PLAYGROUND', 1],
];

export const WEAPONS: Coded[] = [
  [400, 'STRONG-ARM (HANDS, FIST, FEET OR BODILY FORCE)', 54],
  [500, 'UNKNOWN WEAPON/OTHER WEAPON', 11],
  [511, 'VERBAL THREAT', 8],
  [102, 'HAND GUN', 7],
  [109, 'SEMI-AUTOMATIC PISTOL', 3],
  [106, 'UNKNOWN FIREARM', 2],
  [101, 'REVOLVER', 1],
  [200, 'KNIFE WITH BLADE 6INCHES OR LESS', 3],
  [207, 'OTHER KNIFE', 2],
  [512, 'MACE/PEPPER SPRAY', 1],
];

export const DESCENTS = Object.entries({
  ...{ H: 33, W: 23, B: 15, O: 9, X: 6, A: 2.4, K: 0.5, F: 0.3, C: 0.2, J: 0.1, I: 0.1, V: 0.06, Z: 0.03 },
  ...{ P: 0.02, U: 0.01, G: 0.01, D: 0.01, L: 0.01, S: 0.01, '-': 0.001 },
});

export const STATUSES = Object.entries({
  'IC,Invest Cont': 78,
  'AO,Adult Other': 11,
  'AA,Adult Arrest': 10,
  'JA,Juv Arrest': 0.7,
  'JO,Juv Other': 0.3,
});

/** Reports by hour of the day: fewest before dawn, with a spike at noon, which stands in for an unknown time. */
export const HOURS = [4, 3, 2.5, 2, 1.6, 1.5, 2, 2.5, 4, 4, 4, 4, 7, 4.5, 5, 5, 5, 6, 6, 5.5, 5.5, 5, 5, 4];
