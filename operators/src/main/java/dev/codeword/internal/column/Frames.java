package dev.codeword.internal.column;

import dev.codeword.internal.batch.Passage;
import dev.codeword.internal.resource.Resources;
import dev.codeword.internal.vector.Frame;
import dev.codeword.row.Row;
import dev.codeword.row.Schema;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;

/**
 * Makes frames for a schema, and rows that show them to a caller's code. It reaches {@link Row}'s
 * private side through a method handle, which keeps frames out of the public API.
 */
public final class Frames {
  private static final MethodHandle CREATE =
      Passage.constructor(MethodHandles.lookup(), Row.class, Schema.class, Frame.class);

  private Frames() {}

  public static Frame of(Schema schema, int lanes) {
    return new Frame(schema.columns(), schema.key().size(), lanes);
  }

  /** Returns a row that is always at the frame's position. */
  public static Row row(Schema schema, Frame frame) {
    try {
      return (Row) CREATE.invokeExact(schema, frame);
    } catch (Throwable e) {
      throw Resources.rethrown(e);
    }
  }
}
