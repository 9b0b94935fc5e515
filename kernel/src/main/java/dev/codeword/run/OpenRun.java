package dev.codeword.run;

import dev.codeword.internal.block.BlockRows;
import dev.codeword.internal.cache.RegionRing;
import dev.codeword.internal.filter.Probe;
import dev.codeword.internal.version.DeletedRange;
import dev.codeword.internal.version.RangeSet;
import dev.codeword.memory.MemoryBudget;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** What all handles, scans and look-ups of one open run file share, on any number of threads. */
final class OpenRun {
  final MemoryBudget budget;
  final RunInput input;
  final Footer footer;
  final int readAheadBytes;
  final @Nullable BlockCodec codec;
  final @Nullable RegionRing cache;
  final KeptBytes kept;

  /** Null in a file without rows. */
  final @Nullable BlockIndex index;

  final @Nullable KeyFilter filter;

  private final AtomicInteger handles = new AtomicInteger(1);
  private volatile @Nullable RangeSet ranges;

  /** Kept once it has been read, if it can be afforded. */
  volatile @Nullable RunSummary summary;

  OpenRun(MemoryBudget budget, RunInput input, ReadOptions options) {
    this.budget = Objects.requireNonNull(budget, "budget");
    this.input = input;
    footer = Footer.read(input);
    readAheadBytes = options.readAheadBytes;
    RunProperties properties = footer.properties();
    codec = properties.codec() == null ? null : codecNamed(properties.codec(), options.codecs);
    cache = options.cache == null ? null : options.cache.ring;
    kept = new KeptBytes(budget, cache);
    index =
        footer.rows() == 0
            ? null
            : new BlockIndex(this, footer.root(), footer.levels(), RunFormat.INDEX);
    filter = properties.filter() == null ? null : new KeyFilter(this, properties.filter());
    ranges = properties.ranges() == null ? RangeSet.EMPTY : null;
  }

  private BlockCodec codecNamed(String name, List<BlockCodec> given) {
    List<BlockCodec> known = new ArrayList<>(given);
    known.add(BlockCodec.deflate());
    for (BlockCodec candidate : known) {
      if (candidate.name().equals(name)) {
        return candidate;
      }
    }
    throw input.failure(
        new IOException(
            "it is compressed with '%s', and the codecs at hand are %s"
                .formatted(name, known.stream().map(BlockCodec::name).toList())));
  }

  /** Returns whether the probe finds a row. While its blocks are cached, that takes no buffer. */
  boolean find(MemoryBudget buffers, Probe probe) {
    input.checkOpen();
    if (filter != null && !filter.mayContain(probe)) {
      return false;
    }
    try (RowBlocks blocks = new RowBlocks(buffers, this, cache)) {
      BlockRows rows = new BlockRows(blocks);
      for (blocks.seek(probe.key, false); blocks.next(); ) {
        blocks.hold(true);
        try {
          rows.start();
          if (rows.skipBelow(probe.key)) {
            boolean found = rows.matchedBytes() >= probe.prefixLength;
            if (found) {
              probe.foundKey = rows.key(probe.key);
              probe.foundPayload = rows.payload();
            }
            return found;
          }
        } finally {
          blocks.release();
        }
      }
      return false;
    }
  }

  boolean hasRanges() {
    return footer.properties().ranges() != null;
  }

  long rangeCount() {
    RunProperties.Ranges stored = footer.properties().ranges();
    return stored == null ? 0 : stored.count();
  }

  /** Returns the range tombstones, which are read at the first call and kept until closing. */
  RangeSet ranges() {
    RangeSet known = ranges;
    return known != null ? known : readRanges();
  }

  private synchronized RangeSet readRanges() {
    RangeSet set = ranges;
    if (set == null) {
      set = RangeBlocks.read(input, footer);
      kept.keep(DeletedRange.heapBytes(set.all()));
      ranges = set;
    }
    return set;
  }

  /** Counts one more handle. */
  void retain() {
    if (handles.getAndUpdate(count -> count == 0 ? 0 : count + 1) == 0) {
      throw input.closed();
    }
  }

  /** Closes the file with its last handle. */
  void release() {
    if (handles.decrementAndGet() == 0) {
      kept.close();
      input.close();
    }
  }
}
