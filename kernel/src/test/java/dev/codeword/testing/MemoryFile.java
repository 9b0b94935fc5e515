package dev.codeword.testing;

import dev.codeword.memory.MemoryBudget;
import dev.codeword.run.ReadOptions;
import dev.codeword.run.RunFile;
import dev.codeword.run.RunOptions;
import dev.codeword.run.RunSource;
import dev.codeword.run.RunSummary;
import dev.codeword.run.RunTarget;
import dev.codeword.run.RunWriter;
import dev.codeword.testing.WatchedDisk.Hook;
import dev.codeword.testing.WatchedDisk.Operation;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * A run file on the heap, as an engine's own storage would keep it. It counts what is done to it.
 */
public final class MemoryFile implements RunTarget {
  public final AtomicInteger reads = new AtomicInteger();
  public final AtomicInteger opens = new AtomicInteger();

  /** The target and the sources that are not closed yet. */
  public final AtomicInteger unclosed = new AtomicInteger(1);

  public Hook hook = (_, _) -> {};
  private final ByteArrayOutputStream written = new ByteArrayOutputStream();
  private byte[] committed;
  private RunSummary summary;

  public static MemoryFile of(List<Row> rows, RunOptions options) {
    MemoryBudget budget = MemoryBudget.ofMebibytes(16);
    MemoryFile file = new MemoryFile();
    try (RunWriter writer = RunWriter.create(budget, file, options)) {
      writer.addAll(Oracle.cursor(budget, rows));
      writer.finish();
      file.summary = writer.summary().orElse(null);
    }
    return file;
  }

  public RunSummary summary() {
    return summary;
  }

  /** Returns the file's own array, or null unless it exists. */
  public byte[] bytes() {
    return committed;
  }

  public RunFile open(MemoryBudget budget) {
    return open(budget, ReadOptions.defaults());
  }

  public RunFile open(MemoryBudget budget, ReadOptions options) {
    RunSource bytes = RunSource.of(MemorySegment.ofArray(committed));
    opens.incrementAndGet();
    unclosed.incrementAndGet();
    RunSource source =
        new RunSource() {
          @Override
          public long size() throws IOException {
            hook.before(Operation.SIZE, 0);
            return bytes.size();
          }

          @Override
          public int read(long position, MemorySegment target) throws IOException {
            reads.incrementAndGet();
            hook.before(Operation.READ, target.byteSize());
            return bytes.read(position, target);
          }

          @Override
          public void close() throws IOException {
            MemoryFile.this.close();
          }
        };
    return RunFile.open(budget, source, options);
  }

  @Override
  public void append(MemorySegment bytes) throws IOException {
    hook.before(Operation.WRITE, bytes.byteSize());
    written.writeBytes(bytes.toArray(ValueLayout.JAVA_BYTE));
  }

  @Override
  public void commit() throws IOException {
    hook.before(Operation.FORCE, 0);
    committed = written.toByteArray();
  }

  @Override
  public void close() throws IOException {
    unclosed.decrementAndGet();
    hook.before(Operation.CLOSE, 0);
  }

  @Override
  public void delete() {
    committed = null;
  }
}
