/** ZIP codes are spans of three-digit prefixes, or of whole codes, which win over a prefix. */
type RegionRow = readonly [code: string, name: string, zipCodes: string]

/** The manual's section 3.13: the fifty states and the District of Columbia. */
const STATE_ROWS: RegionRow[] = [
  ["AL", "Alabama", "350-369"],
  ["AK", "Alaska", "995-999"],
  ["AZ", "Arizona", "850-865"],
  ["AR", "Arkansas", "716-729"],
  ["CA", "California", "900-961"],
  ["CO", "Colorado", "800-816"],
  ["CT", "Connecticut", "060-069"],
  ["DE", "Delaware", "197-199"],
  ["DC", "District of Columbia", "200 202-205 569"],
  ["FL", "Florida", "320-339 341-349"],
  ["GA", "Georgia", "300-319 398-399"],
  ["HI", "Hawaii", "967-968"],
  ["ID", "Idaho", "832-838"],
  ["IL", "Illinois", "600-629"],
  ["IN", "Indiana", "460-479"],
  ["IA", "Iowa", "500-528"],
  ["KS", "Kansas", "660-679"],
  ["KY", "Kentucky", "400-427"],
  ["LA", "Louisiana", "700-714"],
  ["ME", "Maine", "039-049"],
  ["MD", "Maryland", "206-219 20588"],
  ["MA", "Massachusetts", "010-027 055"],
  ["MI", "Michigan", "480-499"],
  ["MN", "Minnesota", "550-567"],
  ["MS", "Mississippi", "386-397"],
  ["MO", "Missouri", "630-658"],
  ["MT", "Montana", "590-599"],
  ["NE", "Nebraska", "680-693"],
  ["NV", "Nevada", "889-898"],
  ["NH", "New Hampshire", "030-038"],
  ["NJ", "New Jersey", "070-089"],
  ["NM", "New Mexico", "870-884"],
  ["NY", "New York", "005 100-149 06390"],
  ["NC", "North Carolina", "270-289"],
  ["ND", "North Dakota", "580-588"],
  ["OH", "Ohio", "430-459"],
  ["OK", "Oklahoma", "730-732 734-749"],
  ["OR", "Oregon", "970-979"],
  ["PA", "Pennsylvania", "150-196"],
  ["RI", "Rhode Island", "028-029"],
  ["SC", "South Carolina", "290-299"],
  ["SD", "South Dakota", "570-577"],
  ["TN", "Tennessee", "370-385"],
  ["TX", "Texas", "733 750-799 885 73960"],
  ["UT", "Utah", "840-847"],
  ["VT", "Vermont", "050-054 056-059"],
  ["VA", "Virginia", "201 220-246 20598"],
  ["WA", "Washington", "980-994"],
  ["WV", "West Virginia", "247-268"],
  ["WI", "Wisconsin", "530-549"],
  ["WY", "Wyoming", "820-831 83414"],
]

/** Each is a state to the Postal Service and a country to ISO. The last three are sovereign. */
const TERRITORY_ROWS: RegionRow[] = [
  ["AS", "American Samoa", "96799"],
  ["GU", "Guam", "969"],
  ["MP", "Northern Mariana Islands", "96950-96952"],
  ["PR", "Puerto Rico", "006-007 009"],
  ["VI", "Virgin Islands", "008"],
  ["FM", "Micronesia", "96941-96944"],
  ["MH", "Marshall Islands", "96960 96970"],
  ["PW", "Palau", "96939-96940"],
]

const MILITARY_ROWS: RegionRow[] = [
  ["AA", "Armed Forces Americas", "340"],
  ["AE", "Armed Forces Europe", "090-099"],
  ["AP", "Armed Forces Pacific", "962-966"],
]

export const ROWS: readonly RegionRow[] = [...STATE_ROWS, ...TERRITORY_ROWS, ...MILITARY_ROWS]

const names = (rows: RegionRow[]): ReadonlyMap<string, string> =>
  new Map(rows.map(([code, name]) => [code, name]))

/** Names by code. */
export const STATES = names(STATE_ROWS)
export const TERRITORIES = names(TERRITORY_ROWS)
export const MILITARY = names(MILITARY_ROWS)

/** ISO 3166-1, and on the last row the withdrawn codes that the gateway's manual still lists. */
export const COUNTRIES: ReadonlySet<string> = new Set(
  `
  AD AE AF AG AI AL AM AO AQ AR AS AT AU AW AX AZ BA BB BD BE BF BG BH BI BJ BL BM BN BO BQ BR BS
  BT BV BW BY BZ CA CC CD CF CG CH CI CK CL CM CN CO CR CU CV CW CX CY CZ DE DJ DK DM DO DZ EC EE
  EG EH ER ES ET FI FJ FK FM FO FR GA GB GD GE GF GG GH GI GL GM GN GP GQ GR GS GT GU GW GY HK HM
  HN HR HT HU ID IE IL IM IN IO IQ IR IS IT JE JM JO JP KE KG KH KI KM KN KP KR KW KY KZ LA LB LC
  LI LK LR LS LT LU LV LY MA MC MD ME MF MG MH MK ML MM MN MO MP MQ MR MS MT MU MV MW MX MY MZ NA
  NC NE NF NG NI NL NO NP NR NU NZ OM PA PE PF PG PH PK PL PM PN PR PS PT PW PY QA RE RO RS RU RW
  SA SB SC SD SE SG SH SI SJ SK SL SM SN SO SR SS ST SV SX SY SZ TC TD TF TG TH TJ TK TL TM TN TO
  TR TT TV TW TZ UA UG UM US UY UZ VA VC VE VG VI VN VU WF WS YE YT ZA ZM ZW
  AN FX YU ZR`
    .trim()
    .split(/\s+/),
)

/** The countries whose addresses name a province by letters, many of which are countries' too. */
export const PROVINCES: ReadonlyMap<string, readonly string[]> = new Map(
  Object.entries({
    AU: "ACT NSW NT QLD SA TAS VIC WA",
    BR: "AC AL AM AP BA CE DF ES GO MA MG MS MT PA PB PE PI PR RJ RN RO RR RS SC SE SP TO",
    CA: "AB BC MB NB NL NS NT NU ON PE QC SK YT",
    MX: "AG BC BS CH CL CM CO CS DF DG EM GR GT HG JA MI MO NA NL OA PU QR QT SI SL SO TB TL TM VE YU ZA",
  }).map(([country, codes]) => [country, codes.split(" ")]),
)
