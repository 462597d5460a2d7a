const ROUTING_WEIGHTS = [3, 7, 1, 3, 7, 1, 3, 7, 1]

export function routingFault(digits: string): "incomplete" | "invalid" | null {
  if (digits.length !== ROUTING_WEIGHTS.length) return "incomplete"
  const sum = ROUTING_WEIGHTS.reduce((total, weight, at) => total + weight * Number(digits[at]), 0)
  return sum > 0 && sum % 10 === 0 ? null : "invalid"
}

/** The states, the District of Columbia and the territories. */
export const STATES = `AL Alabama, AK Alaska, AS American Samoa, AZ Arizona, AR Arkansas,
  CA California, CO Colorado, CT Connecticut, DE Delaware, DC District of Columbia, FL Florida,
  GA Georgia, GU Guam, HI Hawaii, ID Idaho, IL Illinois, IN Indiana, IA Iowa, KS Kansas,
  KY Kentucky, LA Louisiana, ME Maine, MD Maryland, MA Massachusetts, MI Michigan, MN Minnesota,
  MS Mississippi, MO Missouri, MT Montana, NE Nebraska, NV Nevada, NH New Hampshire,
  NJ New Jersey, NM New Mexico, NY New York, NC North Carolina, ND North Dakota,
  MP Northern Mariana Islands, OH Ohio, OK Oklahoma, OR Oregon, PA Pennsylvania, PR Puerto Rico,
  RI Rhode Island, SC South Carolina, SD South Dakota, TN Tennessee, TX Texas, UT Utah,
  VT Vermont, VI Virgin Islands, VA Virginia, WA Washington, WV West Virginia, WI Wisconsin,
  WY Wyoming`
  .split(/,\s+/)
  .map((state) => ({ code: state.slice(0, 2), name: state.slice(3) }))
