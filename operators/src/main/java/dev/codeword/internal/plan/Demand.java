package dev.codeword.internal.plan;

import dev.codeword.row.Schema;
import dev.codeword.sort.Sorter;

/**
 * What an operator asks of the budget.
 *
 * @param floorBytes below this a plan is refused; it does for short rows and few aggregates
 * @param leastBytes what suffices for any rows of up to {@link #ROW_BYTES}
 * @param heldBytes the part of the least that is set aside for the operator while it is open
 * @param weight its claim on the rest, relative to the other operators of the plan
 * @param laneBytes the heap that its vectors take for each row of a frame. The least has that for
 *     {@link #LEAST_LANES} rows.
 */
public record Demand(long floorBytes, long leastBytes, long heldBytes, int weight, long laneBytes) {
  /** The rows in a frame when the budget has nothing to spare. */
  public static final int LEAST_LANES = 16;

  /** An operator's own arrays: a frame's, its output's, and those of a computed column. */
  private static final int OPERATOR_LANE_BYTES = 192;

  /** A column's bounds and values, and a piece that is cut from it or converted. */
  private static final int COLUMN_LANE_BYTES = 56;

  /** The longest row, at any step of a plan, for which the least budget suffices. */
  public static final int ROW_BYTES = 16 * 1024;

  /** Works in its input's batches. */
  public static final Demand NONE = of(0, 0);

  /** Leaves room for the buffer that a caller's cursor may take from the same budget. */
  public static final Demand SCAN = new Demand(32 * 1024, 6 * ROW_BYTES, 0, 0, 0);

  /** Fills one batch with rows whose length it knows beforehand. */
  public static final Demand COPIES = of(32 * 1024, 0);

  /** Fills an output, whose buffer may have to move to take a long row behind short ones. */
  public static final Demand BATCH = COPIES.plus(beyondFloor(40 * 1024));

  /** Keeps a value as long as a row in a scratch buffer, which is up to an eighth longer. */
  public static final Demand VALUE = beyondFloor(ROW_BYTES + ROW_BYTES / 8 + 256);

  /** Sets rows aside to read them again; more memory matters only to hot keys. */
  public static final Demand SPOOL = of(72 * 1024, 1);

  /** Holds a whole input in memory. */
  public static final Demand TABLE = of(32 * 1024, 16);

  public static final Demand SORT = of(Sorter.MIN_BUDGET_BYTES, 16);

  /** Returns a demand that is the same for short and long rows. */
  public static Demand of(long bytes, int weight) {
    return new Demand(bytes, bytes, bytes, weight, 0);
  }

  /** Returns a demand that short rows and few aggregates can do without. */
  public static Demand beyondFloor(long bytes) {
    return new Demand(0, bytes, bytes, 0, 0);
  }

  /** Returns this demand for something that is done without, unless the budget has the least. */
  public Demand optional() {
    return new Demand(0, leastBytes, heldBytes, weight, laneBytes);
  }

  Demand withoutVectors() {
    return plus(perLane(-laneBytes));
  }

  /** Returns the demand of reading rows of a schema in frames. */
  public static Demand frames(Schema schema) {
    return perLane(OPERATOR_LANE_BYTES).plus(vectors(schema.columns().size()));
  }

  /** Returns the demand of the vectors of so many columns. */
  public static Demand vectors(int columns) {
    return perLane((long) columns * COLUMN_LANE_BYTES);
  }

  private static Demand perLane(long bytes) {
    return new Demand(0, LEAST_LANES * bytes, LEAST_LANES * bytes, 0, bytes);
  }

  public Demand plus(Demand other) {
    return new Demand(
        floorBytes + other.floorBytes,
        leastBytes + other.leastBytes,
        heldBytes + other.heldBytes,
        weight + other.weight,
        laneBytes + other.laneBytes);
  }

  public Demand times(int count) {
    return new Demand(
        count * floorBytes,
        count * leastBytes,
        count * heldBytes,
        count * weight,
        count * laneBytes);
  }
}
