package dev.codeword.run;

import static java.nio.file.StandardOpenOption.READ;

import dev.codeword.cursor.Cursor;
import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.batch.Bounded;
import dev.codeword.internal.batch.Span;
import dev.codeword.internal.batch.Stage;
import dev.codeword.internal.cursor.Cursors;
import dev.codeword.internal.disk.DiskFile;
import dev.codeword.internal.disk.Failures;
import dev.codeword.internal.filter.Probe;
import dev.codeword.internal.resource.Resources;
import dev.codeword.key.KeySchema;
import dev.codeword.memory.MemoryBudget;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * An open, immutable file of sorted rows with their codes.
 *
 * {@snippet :
 * RunFile.write(budget, path, sorter.finish());
 * try (RunFile run = RunFile.open(budget, path);
 *     Cursor rows = run.scan(budget, from, to)) {
 *   while (rows.next()) {
 *     use(rows.key(), rows.payload());
 *   }
 * }
 * }
 *
 * <p>Any number of threads may use a run file, each with its own cursors. An interrupt ends only
 * that thread's cursor, with a {@link java.util.concurrent.CancellationException}. Where the system
 * allows, the file may be deleted or replaced while it is open. Once its last handle is closed, its
 * cursors throw {@link IllegalStateException} at their next block at the latest.
 *
 * <p>No byte is used before its checksum is checked. Damage throws {@link DamagedRunException}, and
 * other I/O errors a plain {@link java.io.UncheckedIOException}; both name the file.
 */
public final class RunFile implements AutoCloseable {
  final OpenRun run;
  private final AtomicBoolean closed = new AtomicBoolean();

  private RunFile(OpenRun run) {
    this.run = run;
  }

  /** Writes a file with {@link RunOptions#defaults}. */
  public static long write(MemoryBudget budget, Path path, Cursor rows) {
    return write(budget, path, rows, RunOptions.defaults());
  }

  /**
   * Writes all rows of a cursor that has not stepped yet, closes it, and returns their number. The
   * file appears as {@link RunWriter#finish} describes, and has the range tombstones of the runs
   * that the cursor reads.
   *
   * @param budget pays for less than {@link RunOptions#leastBudget}, since no row is copied, and up
   *     to 256 KiB for larger writes if it has room
   */
  public static long write(MemoryBudget budget, Path path, Cursor rows, RunOptions options) {
    try (rows;
        RunBuilder builder = new RunBuilder(budget, FileTarget.replacing(path), options, false)) {
      // A source that fails to close must do so before the file is in place.
      try (BatchSource source = Cursors.unwrap(rows)) {
        for (Batch batch; (batch = source.next()) != null; ) {
          builder.add(batch);
        }
        builder.addRangesOf(source);
      }
      builder.finish(options.properties);
      return builder.rows();
    }
  }

  /**
   * Opens a file of any file system, and checks its header and footer.
   *
   * @param budget pays for the range tombstones, and for the parts of the index and the filter that
   *     have been read. Those are kept until closing, but only while half of the budget stays free
   * @param codecs those that the file may be compressed with, beside {@link BlockCodec#deflate}
   */
  public static RunFile open(MemoryBudget budget, Path path, BlockCodec... codecs) {
    ReadOptions options = ReadOptions.defaults().codecs(codecs);
    return open(budget, RunSource.of(path), options);
  }

  /**
   * Opens the file in a source with at most two reads. It takes the source over, and closes it even
   * if it throws.
   */
  public static RunFile open(MemoryBudget budget, RunSource source, ReadOptions options) {
    Resources opened = new Resources();
    RunInput input = opened.add(new RunInput(source));
    return opened.closeIfThrows(() -> new RunFile(new OpenRun(budget, input, options)));
  }

  /** Opens a file for one {@linkplain #scan(MemoryBudget) scan}; closing the cursor closes it. */
  public static Cursor read(MemoryBudget budget, Path path, BlockCodec... codecs) {
    RunFile file = open(budget, path, codecs);
    return Cursors.wrap(Stage.owning(file.source(budget), file));
  }

  /**
   * Returns whether a path leads to a regular file that starts or ends as a run file does, be it
   * damaged or of a newer version. Pipes and devices are not read.
   */
  public static boolean isRunFile(Path path) {
    if (!Files.isRegularFile(path)) {
      return false;
    }
    try (DiskFile file = DiskFile.open(path, READ)) {
      return RunFormat.hasMagic(file);
    } catch (IOException e) {
      throw Failures.cannot("read " + path, e);
    }
  }

  /**
   * Returns another handle on this open file. The file is closed with the last of its handles, so a
   * reader can keep a run that a compaction has replaced.
   */
  public RunFile newHandle() {
    open().retain();
    return new RunFile(run);
  }

  /**
   * Returns a cursor over all rows, which can seek and reverse. It shows the rows that the file's
   * range tombstones delete too, and brings those tombstones to a forest.
   *
   * @param budget pays, from the first step on, for two blocks, 4 KiB, and up to 64 KiB of reading
   *     ahead if it is large; a row longer than a block takes the place of one. In reverse, each
   *     row of a block takes 16 bytes more
   */
  public Cursor scan(MemoryBudget budget) {
    return Cursors.wrap(source(budget));
  }

  /**
   * Returns a cursor over the rows with keys from {@code from} up to but excluding {@code to}; null
   * leaves that end open. Its first row shares 0 bytes, and its seeks stay within the range.
   */
  public Cursor scan(MemoryBudget budget, byte @Nullable [] from, byte @Nullable [] to) {
    if (from == null && to == null) {
      return scan(budget);
    }
    Bounded rows = new Bounded(source(budget), Span.copyOf(from, to));
    rows.seek(Span.ALL);
    return Cursors.wrap(rows);
  }

  private BatchSource source(MemoryBudget budget) {
    return new RunScan(Objects.requireNonNull(budget, "budget"), open(), run.cache);
  }

  private OpenRun open() {
    if (closed.get()) {
      throw run.input.closed();
    }
    return run;
  }

  /**
   * Returns a copy of the payload of the first row with exactly this key. A filter of whole keys
   * spares most reads for keys that are absent; for any other, the file's budget pays for a block.
   * To look among versions, use {@link dev.codeword.forest.Forest#get}.
   */
  public Optional<byte[]> get(byte[] key) {
    Probe probe = new Probe(WholeKey.INSTANCE.name(), key, key.length, -1);
    return open().find(run.budget, probe) && probe.foundKey.length == key.length
        ? Optional.of(probe.foundPayload)
        : Optional.empty();
  }

  /**
   * Reads the whole file again, and checks every checksum, the order and codes of all rows, the
   * index, the range tombstones and the filter. It takes the memory of a scan from the file's
   * budget.
   *
   * @throws DamagedRunException at the first fault
   */
  public void verify() {
    verifyKeys(WholeKey.INSTANCE);
  }

  /**
   * Like {@link #verify}, which can check the keys only in a filter of whole keys, for a filter of
   * this prefix.
   *
   * @throws IllegalArgumentException if the file's filter was made with another
   */
  public void verifyWith(KeyPrefix prefix) {
    if (run.filter != null && !run.filter.prefixName.equals(prefix.name())) {
      throw new IllegalArgumentException(
          "the filter of %s was made with '%s', not '%s'"
              .formatted(run.input, run.filter.prefixName, prefix.name()));
    }
    verifyKeys(prefix);
  }

  private void verifyKeys(KeyPrefix prefix) {
    try (Verifier verifier = new Verifier(open(), prefix)) {
      verifier.verify();
    }
  }

  /** Reads the lowest key, if there are rows. Keys may be long, so it is not kept. */
  public Optional<byte[]> firstKey() {
    return Optional.ofNullable(keyAtEnd(false));
  }

  /** Reads the highest key, if there are rows. */
  public Optional<byte[]> lastKey() {
    return Optional.ofNullable(keyAtEnd(true));
  }

  private byte @Nullable [] keyAtEnd(boolean last) {
    RunScan scan = new RunScan(run.budget, open(), null);
    scan.seek(new Span(Span.ALL.from(), null, last));
    try (Cursor rows = Cursors.wrap(scan)) {
      return rows.next() ? rows.key() : null;
    }
  }

  /** Reads the file's summary, unless it has neither rows nor range tombstones. */
  public Optional<RunSummary> summary() {
    if (run.summary != null) {
      return Optional.of(run.summary);
    }
    byte[] first = keyAtEnd(false);
    byte[] last = keyAtEnd(true);
    if ((first == null) != (last == null) || Arrays.compareUnsigned(first, last) > 0) {
      throw run.input.at(RunFormat.HEADER_BYTES, "rows are out of order");
    }
    Optional<RunSummary> read =
        RunSummary.covering(first, last, rowCount(), run.ranges().all(), sizeBytes());
    if (read.isPresent() && run.kept.tryKeep(read.get().heapBytes())) {
      run.summary = read.get();
    }
    return read;
  }

  /** Reads the range tombstones, in the order of their lower ends. */
  public List<RangeTombstone> rangeTombstones() {
    return run.ranges().all().stream().map(RangeTombstone::of).toList();
  }

  /**
   * Returns copies of the {@linkplain RunOptions#property properties} that the writer was given.
   */
  public Map<String, byte[]> properties() {
    Map<String, byte[]> copies = new TreeMap<>();
    run.footer
        .properties()
        .own()
        .forEach((name, value) -> copies.put(name, RunProperties.bytes(value, 0)));
    return copies;
  }

  /**
   * Returns the path that the file was opened with.
   *
   * @throws IllegalStateException if its source has none
   */
  public Path path() {
    Path path = run.input.path();
    if (path == null) {
      throw new IllegalStateException(run.input + " was not opened from a path");
    }
    return path;
  }

  /** Returns the number of rows. */
  public long rowCount() {
    return run.footer.rows();
  }

  /** Returns the number of blocks that hold rows. */
  public long blockCount() {
    return run.footer.blocks();
  }

  /** Returns the size of the file. */
  public long sizeBytes() {
    return run.input.size();
  }

  /** Returns the version of the file's format. */
  public int formatVersion() {
    return RunFormat.VERSION;
  }

  /** Returns the schema of the keys, if the writer was given one. */
  public Optional<KeySchema> schema() {
    return Optional.ofNullable(run.footer.properties().schema());
  }

  /** Returns the codec that the writer was given, if any. */
  public Optional<BlockCodec> codec() {
    return Optional.ofNullable(run.codec);
  }

  /** Closes this handle, and with the last one the file. Any thread may close, also twice. */
  @Override
  public void close() {
    if (!closed.getAndSet(true)) {
      run.release();
    }
  }
}
