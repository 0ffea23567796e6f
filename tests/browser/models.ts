// Small models whose answers have a closed form.

/** A basin fills at `inflow` until an exponential stop with mean 4: P(full) = exp(−2 / inflow). */
export function basin(title = 'My basin'): string {
  return `title "${title}"
param inflow = 2 { range 1..4, label "Inflow" }
place running = 1
tank basin { capacity 8 }
flow pump: -> basin { rate inflow, when running }
random stops: running -> { after exponential(mean = 4) }
horizon 12
check fills: P=? [ F[0, 20] basin >= 8 ]
`;
}

export function basinFills(inflow: number): number {
  return Math.exp(-2 / inflow);
}

export const SEWAGE_RAIN = 0.62150946;
