package dev.codeword.internal.aggregate;

import dev.codeword.cursor.Combiner;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.column.Frames;
import dev.codeword.internal.resource.Resources;
import dev.codeword.internal.vector.Block;
import dev.codeword.internal.vector.Frame;
import dev.codeword.internal.vector.VectorSource;
import dev.codeword.internal.vector.Vectors;
import dev.codeword.key.KeyEncoder;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.row.Schema;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The aggregates of one grouping, and the records that hold their states. */
public final class Folds implements AutoCloseable {
  final Block records;

  /** The bytes from one record to the next. */
  final int stride;

  private final Fold[] all;
  private final Fold[] inRecords;
  private final Fold[] serial;

  Folds(MemoryBudget budget, List<Fold> folds) {
    this(budget, folds, 0);
  }

  /** Creates folds that leave the first bytes of each record to the caller. */
  Folds(MemoryBudget budget, List<Fold> folds, int headerBytes) {
    records = new Block(budget);
    all = folds.toArray(new Fold[0]);
    inRecords = folds.stream().filter(fold -> fold.width() > 0).toArray(Fold[]::new);
    serial = folds.stream().filter(fold -> fold.width() == 0).toArray(Fold[]::new);
    int offset = headerBytes;
    for (Fold fold : all) {
      fold.bind(records, offset);
      offset += fold.width();
    }
    stride = offset;
  }

  /** Returns the bytes of a record for these folds. */
  public static int widthOf(List<Fold> folds) {
    return folds.stream().mapToInt(Fold::width).sum();
  }

  boolean hasSerial() {
    return serial.length > 0;
  }

  /** Returns the vectors through which these folds read an input. */
  Vectors vectorsOf(@Nullable BatchSource input, Schema schema, int lanes) {
    Supplier<Frame> frame = () -> Frames.of(schema, lanes);
    return input == null || Stream.of(all).anyMatch(Fold::readsRows)
        ? frame.get()
        : VectorSource.of(input, frame);
  }

  /** Starts a group in slot 0, for a caller that has only one at a time. */
  void resetFirst() {
    if (records.size() < stride) {
      records.resize(stride, 0);
    }
    records.clear(0, stride);
    resetAll();
  }

  void resetAll() {
    for (Fold fold : all) {
      fold.reset();
    }
  }

  void resetSerial() {
    for (Fold fold : serial) {
      fold.reset();
    }
  }

  /** Gives rows of any groups to the folds that have records. */
  void addToSlots(Vectors rows, int[] slots, int from, int to) {
    for (Fold fold : inRecords) {
      fold.add(rows, slots, from, to);
    }
  }

  /** Does the same for some stretches of rows, each of which has one slot. */
  void addStretches(Vectors rows, Stretches stretches, int[] slots, int from, int to) {
    for (Fold fold : inRecords) {
      fold.addStretches(rows, stretches, slots, from, to);
    }
  }

  /** Gives rows of the group in slot 0 to all folds. */
  void addAll(Vectors rows, int from, int to) {
    for (Fold fold : all) {
      fold.addAll(rows, from, to);
    }
  }

  /** Gives rows of the current group to the serial folds. */
  void addSerially(Vectors rows, int from, int to) {
    for (Fold fold : serial) {
      fold.addAll(rows, from, to);
    }
  }

  /** Gives rows of the group in slot 0 to the folds that a sort could not compute. */
  void addUnmergeable(Vectors rows, int from, int to) {
    for (Fold fold : inRecords) {
      if (!fold.isMergeable()) {
        fold.addAll(rows, from, to);
      }
    }
  }

  void finish(int slot, KeyEncoder results) {
    for (Fold fold : all) {
      fold.finish(slot, results);
    }
  }

  boolean isCrowded() {
    for (Fold fold : inRecords) {
      if (fold.isCrowded()) {
        return true;
      }
    }
    return false;
  }

  int stateBytes(int slot) {
    return stateBytes(all, slot);
  }

  void save(int slot, MemorySegment target, long offset) {
    save(all, slot, target, offset);
  }

  /** Takes the saved states of the mergeable folds. */
  void merge(int slot, MemorySegment states, long offset) {
    merge(all, slot, states, offset);
  }

  int serialBytes() {
    return stateBytes(serial, 0);
  }

  void saveSerial(MemorySegment target, long offset) {
    save(serial, 0, target, offset);
  }

  /** Turns the serial folds back to a group whose states were saved. */
  void loadSerial(MemorySegment states, long offset) {
    resetSerial();
    merge(serial, 0, states, offset);
  }

  private static int stateBytes(Fold[] folds, int slot) {
    int bytes = 0;
    for (Fold fold : folds) {
      bytes += fold.stateBytes(slot);
    }
    return bytes;
  }

  private static void save(Fold[] folds, int slot, MemorySegment target, long offset) {
    long at = offset;
    for (Fold fold : folds) {
      fold.save(slot, target, at);
      at += fold.stateBytes(slot);
    }
  }

  private static void merge(Fold[] folds, int slot, MemorySegment states, long offset) {
    long at = offset;
    for (Fold fold : folds) {
      at += fold.isMergeable() ? fold.merge(slot, states, at) : 0;
    }
  }

  /** Returns the combiner of saved states. It works in these folds, which nothing else may use. */
  Combiner combiner() {
    return (earlier, later, laterOffset, _) -> {
      resetFirst();
      merge(0, earlier.segment(), earlier.offset());
      merge(0, later, laterOffset);
      int length = stateBytes(0);
      if (length != earlier.length()) {
        earlier.resize(length);
      }
      save(0, earlier.segment(), earlier.offset());
    };
  }

  @Override
  public void close() {
    new Resources().addAll(List.of(all)).addAll(List.of(records)).close();
  }
}
