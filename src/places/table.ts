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
