package dev.codeword.bench.harness;

/** How often a case is run: the longer one run takes, the less a warm-up and repeats add. */
public enum Pace {
  /** A run takes milliseconds. */
  BRIEF(8, 9),
  /** A run takes a few tenths of a second at most. */
  FAST(2, 5),
  /** The same, after as many runs as the compiler needs, for cases that leave it no free core. */
  SETTLED(0, 5),
  /** A run takes about a second. */
  MEDIUM(1, 3),
  /** A run takes seconds. In quick mode it runs twice, and the better time counts. */
  SLOW(0, 2),
  /** A run takes many seconds, and opening the trial has made one already. */
  SINGLE(0, 1);

  private final int quickWarmUps;
  private final int quickRuns;

  Pace(int quickWarmUps, int quickRuns) {
    this.quickWarmUps = quickWarmUps;
    this.quickRuns = quickRuns;
  }

  public int warmUps(boolean quick) {
    return quick ? quickWarmUps : 2 * quickWarmUps + 1;
  }

  public int runs(boolean quick) {
    return quick ? quickRuns : 2 * quickRuns - 1;
  }
}
