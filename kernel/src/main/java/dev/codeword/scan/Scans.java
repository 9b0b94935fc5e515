package dev.codeword.scan;

import dev.codeword.cursor.Cursor;
import dev.codeword.cursor.UnsortedInputException;
import dev.codeword.internal.cursor.Cursors;
import dev.codeword.key.KeySchema;
import dev.codeword.memory.MemoryBudget;
import java.util.List;

/**
 * Scans of column storage, and a check for sources of your own. For sorted rows and for
 * prefix-truncated pages see {@link Cursor#of}; for lists of row ids see {@link RowIds}.
 *
 * <p>Each method takes over what it is given, and returns a cursor that the caller closes. Row
 * lifetime and thread rules are those of {@link Cursor}.
 */
public final class Scans {
  private Scans() {}

  /**
   * Returns the rows of a sorted table whose key columns are run-length encoded, without payloads.
   *
   * <p>A row's offset is the first column that starts a run there. Each value is encoded once for
   * its run, and no value is compared to find that column; the scan looks into it only for the byte
   * at which it changes. The cursor cannot seek.
   *
   * <p>A step throws {@link UnsortedInputException} if the rows are out of order, and {@link
   * IllegalArgumentException} if the columns differ in length or a run's length is negative.
   *
   * @param budget pays for a buffer of about 20 KiB, more if a row needs it
   * @param columns one for each column of the schema, and at least one
   */
  public static Cursor runLength(
      MemoryBudget budget, KeySchema schema, List<? extends RunLengthColumn> columns) {
    return Cursor.of(budget, new RunLengthRows(schema, columns, 0, 0));
  }

  /**
   * Does as {@link #runLength}, and gives each row its id as a payload, by which the table's other
   * columns can be fetched later. The ids count up from {@code firstRowId}; {@link
   * RowIds#ofPayload} reads them.
   */
  public static Cursor runLengthWithRowIds(
      MemoryBudget budget,
      KeySchema schema,
      List<? extends RunLengthColumn> columns,
      long firstRowId) {
    return Cursor.of(budget, new RunLengthRows(schema, columns, Long.BYTES, firstRowId));
  }

  /**
   * Returns the rows of a cursor that has not stepped yet, comparing each key with the one before
   * from its first byte. The result can seek if the input can.
   *
   * <p>A step throws {@link UnsortedInputException} if a row is out of order, and {@link
   * IllegalStateException}, with the row and both counts, if its shared bytes are not exact. The
   * check runs a little ahead, so no wrong row is ever returned.
   *
   * @param budget pays for a copy of one key
   */
  public static Cursor checked(MemoryBudget budget, Cursor rows) {
    return Cursors.wrap(new CodeCheck(budget, Cursors.unwrapAll(budget, List.of(rows)).getFirst()));
  }
}
