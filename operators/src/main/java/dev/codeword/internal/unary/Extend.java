package dev.codeword.internal.unary;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.column.Cut;
import dev.codeword.internal.column.Pick;
import dev.codeword.internal.stream.Operator;
import dev.codeword.internal.vector.Assembler;
import dev.codeword.internal.vector.Formula;
import dev.codeword.internal.vector.Frame;
import dev.codeword.internal.vector.Piece;
import dev.codeword.memory.MemoryBudget;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Adds computed columns behind those that are kept. Keys and codes stay as they are. */
public final class Extend extends Operator {
  private final BatchSource input;
  private final Frame frame;
  private final Cut kept;
  private final Formula formula;
  private final Piece result = new Piece();
  private final Assembler output;
  private int computed;

  /** Creates the operator; the kept columns begin with the whole key. */
  public Extend(
      MemoryBudget budget, BatchSource input, Frame frame, List<Pick> columns, Formula formula) {
    this.input = own(input);
    this.frame = frame;
    this.formula = own(formula);
    kept = new Cut(frame, columns);
    List<Piece> pieces = Stream.concat(kept.pieces().stream(), Stream.of(result)).toList();
    output = own(new Assembler(budget, frame.lanes(), pieces));
  }

  @Override
  public @Nullable Batch next() {
    Batch rows = output.next();
    if (rows != null) {
      return rows;
    }
    int from = computed == frame.size() ? 0 : computed;
    if (from == 0 && !frame.next(input)) {
      return null;
    }
    computed = formula.compute(from, result);
    if (from == 0) {
      kept.locate();
      output.keepKeys(frame, frame.keyColumns());
    }
    output.start(from, computed);
    return output.next();
  }
}
