package dev.codeword.internal.merge;

/** How long a merge's inputs have lately kept winning, which decides how it finds its winners. */
final class Rhythm {
  /** From this mean length on, a stretch is worth a batch of its own. */
  private static final int LONG_STRETCH_ROWS = 24;

  /** What it costs to find the runner-up and to mispredict a stretch's end, in matches. */
  private static final int STRETCH_MATCHES = 22;

  /** What a pass costs beside its matches, in matches. */
  private static final int PASS_MATCHES = 4;

  /** So many rows, or so many changes of input, are enough to judge by. */
  private static final int ROWS = 512;

  private static final int CHANGES = 32;

  /** Fewer are enough if all came from one input. */
  private static final int UNBROKEN_ROWS = 64;

  private final int passMatches;
  private int rows;
  private int changes;
  private boolean stretches;
  private boolean longStretches;

  Rhythm(int inputs) {
    passMatches = PASS_MATCHES + Integer.SIZE - Integer.numberOfLeadingZeros(inputs - 1);
  }

  /** Hears that the winning input changed so often within so many rows. */
  void note(int moreRows, int moreChanges) {
    rows += Math.min(moreRows, ROWS);
    changes += moreChanges;
    if (rows >= (changes == 0 ? UNBROKEN_ROWS : ROWS) || changes >= CHANGES) {
      stretches = rows * passMatches >= changes * STRETCH_MATCHES;
      longStretches = rows >= changes * LONG_STRETCH_ROWS;
      rows /= 2;
      changes /= 2;
    }
  }

  /** Returns whether a row is better held against the runner-up than sent through the tree. */
  boolean hasStretches() {
    return stretches;
  }

  /** Returns whether stretches are better handed on as they lie than picked row by row. */
  boolean hasLongStretches() {
    return longStretches;
  }
}
