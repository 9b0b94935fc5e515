package dev.codeword.internal.join;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.column.Cut;
import dev.codeword.internal.column.Pick;
import dev.codeword.internal.column.Selection;
import dev.codeword.internal.vector.Assembler;
import dev.codeword.internal.vector.Nulls;
import dev.codeword.internal.vector.Piece;
import dev.codeword.memory.MemoryBudget;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes the rows that pairs stand for. */
final class JoinedRows implements AutoCloseable {
  private final PairedVectors rows;
  private final int keyColumns;
  private final Cut columns;
  private final Assembler output;

  /** Null unless a left row may be without a partner. */
  private final @Nullable Nulls missing;

  JoinedRows(MemoryBudget budget, JoinShape shape, List<Pick> key, PairedVectors rows) {
    this.rows = rows;
    keyColumns = key.size();
    List<Pick> picks =
        Stream.of(key, shape.leftPayload(), shape.rightPayload()).flatMap(List::stream).toList();
    columns =
        new Cut(
            rows,
            IntStream.range(0, picks.size())
                .mapToObj(i -> new Pick(i, picks.get(i).target()))
                .toList());
    List<Piece> pieces = new ArrayList<>(columns.pieces());
    missing =
        shape.type() == JoinType.LEFT_OUTER
            ? new Nulls(Selection.nulls(shape.rightPayload()), rows.lanes())
            : null;
    if (missing != null) {
      pieces.add(missing.piece);
    }
    output = new Assembler(budget, rows.lanes(), pieces);
  }

  /** Starts on the rows that the vectors show. */
  void start() {
    output.keepKeys(rows, keyColumns);
    columns.locate();
    for (int row = 0; missing != null && row < rows.size(); row++) {
      missing.set(row, rows.lacksPartner(row));
    }
    output.start(0, rows.size());
  }

  @Nullable Batch next() {
    return output.next();
  }

  @Override
  public void close() {
    output.close();
  }
}
