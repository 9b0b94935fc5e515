package dev.codeword.internal.load;

import dev.codeword.internal.batch.ArrayRows;
import dev.codeword.internal.batch.Rows;
import dev.codeword.internal.bytes.Bytes;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Rows in the order of their arrival, in pages that serve one load after another. */
public final class RowStore {
  /** The most that several rows can share. */
  public static final int MAX_PAGE_BYTES = 32 << 20;

  private final List<MemorySegment> pages = new ArrayList<>(1);
  private final List<Stretch> sealed = new ArrayList<>(1);
  private int pagesInUse;
  private long heldBytes;
  private int largestSharedPage;

  /** The stretch that is being filled, and how far rows may reach in its page. */
  private MemorySegment page = MemorySegment.NULL;

  private RowLayout layout = RowLayout.WORD;
  private int start;
  private int end;
  private int limit = -1;
  private int sealedRows;
  private int rows;

  /** Returns the size of a page that holds just one row of this length. */
  public static int pageBytesFor(int rowLength) {
    return RowLayout.MAX_OVERHEAD_BYTES + rowLength + Bytes.SLACK;
  }

  /** Returns whether a row can be added right away. */
  public boolean takes(int keyLength, int payloadLength) {
    return layout.fits(keyLength, payloadLength) && hasRoomFor(keyLength + payloadLength);
  }

  /** A row that is too long to share a page can have an empty one to itself. */
  public boolean hasRoomFor(int rowLength) {
    return rowLength <= limit - end || (end == 0 && pageBytesFor(rowLength) <= page.byteSize());
  }

  /** Changes to a layout that a row fits. */
  public void adaptTo(int keyLength, int payloadLength) {
    RowLayout fitting =
        rows == 0
            ? RowLayout.first(keyLength, payloadLength)
            : layout.orWider(keyLength, payloadLength);
    if (fitting != layout) {
      if (sealed.isEmpty()
          && rows > 0
          && layout.isBare()
          && limit - end > end + keyLength + payloadLength) {
        widenBareRows(fitting);
      } else {
        seal();
      }
      layout = fitting;
    }
  }

  /** Rows of one layout sort faster than those of two. None grows to more than twice its size. */
  private void widenBareRows(RowLayout wider) {
    long[] words = page.asSlice(0, end).toArray(RowLayout.STORED_WORD);
    end = 0;
    for (int first = 0, step = layout.width() / Long.BYTES; first < words.length; first += step) {
      long head = words[first + step - 1];
      Bytes.setLong(page, (long) end + wider.keyOffset, words[first]);
      Bytes.setLong(page, (long) end + wider.keyOffset + Long.BYTES, head);
      end = wider.finishRow(page, end, layout.keyLength(head), 0);
    }
  }

  /** Adds a row that the store {@link #takes}. If its bytes cannot be read, nothing changes. */
  public void add(
      MemorySegment key,
      long keyOffset,
      int keyLength,
      MemorySegment payload,
      long payloadOffset,
      int payloadLength) {
    MemorySegment page = this.page;
    long at = (long) end + layout.keyOffset;
    Rows.copyIn(key, keyOffset, page, at, keyLength);
    Rows.copyIn(payload, payloadOffset, page, at + keyLength, payloadLength);
    end = layout.finishRow(page, end, keyLength, payloadLength);
    rows++;
  }

  /** Adds a row that the store {@link #takes}. */
  public void add(
      byte[] key,
      int keyOffset,
      int keyLength,
      byte[] payload,
      int payloadOffset,
      int payloadLength) {
    MemorySegment page = this.page;
    int at = end;
    if (!layout.isBare()) {
      end = layout.putHeader(page, at, keyLength, payloadLength);
      long target = (long) at + layout.keyOffset;
      Rows.copyIn(key, keyOffset, page, target, keyLength);
      Rows.copyIn(payload, payloadOffset, page, target + keyLength, payloadLength);
    } else if (key.length >= Long.BYTES) {
      long second = Bytes.getLong(key, keyOffset + Long.BYTES);
      end = layout.putBare(page, at, Bytes.getLong(key, keyOffset), second, keyLength);
    } else {
      Rows.copyIn(key, keyOffset, page, at, keyLength);
      end = layout.finishRow(page, at, keyLength, 0);
    }
    rows++;
  }

  /**
   * Adds some of the rows from {@code from} up to {@code to}, none of which is longer than {@code
   * longest}, and returns the first that is left. It stops at the page's end, or if the layout does
   * not fit.
   */
  public int addWhileRoom(ArrayRows source, int from, int to, int longest) {
    int last =
        Math.min(to, from + Math.max(0, limit - end) / (longest + RowLayout.MAX_OVERHEAD_BYTES));
    int row = last;
    if (layout.isBare() && source.hasOnlyKeys() && layout.fits(longest, 0)) {
      row =
          layout == RowLayout.PAIR
              ? addPairs(source, from, last)
              : addWords(source, from, last, longest);
    } else if (layout == RowLayout.SHORT && longest <= layout.maxRowBytes) {
      addShort(source, from, last, longest);
    } else {
      row = addAny(source, from, last);
    }
    rows += row - from;
    return row;
  }

  private int addWords(ArrayRows source, int from, int to, int longest) {
    MemorySegment page = this.page;
    byte[] bytes = source.bytes();
    int[] starts = source.starts();
    long origin = end - (long) from * Long.BYTES;
    if (source.allHave(longest, from, to)) {
      long keyBits = RowLayout.firstBytes(longest);
      long length = layout == RowLayout.WORD ? RowLayout.bareHead(0, 0, longest) : 0;
      for (int row = from; row < to; row++) {
        long word = Bytes.wordAt(bytes, starts[row]);
        Bytes.setLong(page, origin + (long) row * Long.BYTES, (word & keyBits) | length);
      }
    } else if (layout == RowLayout.WORD) {
      for (int row = from; row < to; row++) {
        long word = Bytes.wordAt(bytes, starts[row]);
        Bytes.setLong(
            page,
            origin + (long) row * Long.BYTES,
            RowLayout.bareHead(word, 0, source.rowLength(row)));
      }
    } else {
      return addAny(source, from, to);
    }
    end += (to - from) * Long.BYTES;
    return to;
  }

  private int addPairs(ArrayRows source, int from, int to) {
    MemorySegment page = this.page;
    byte[] bytes = source.bytes();
    long origin = end - (long) from * RowLayout.PAIR_BYTES;
    for (int row = from; row < to; row++) {
      int start = source.starts()[row];
      int length = source.rowLength(row);
      long at = origin + (long) row * RowLayout.PAIR_BYTES;
      Bytes.setLong(page, at, Bytes.wordAt(bytes, start) & RowLayout.firstBytes(length));
      Bytes.setLong(
          page,
          at + Long.BYTES,
          RowLayout.bareHead(Bytes.wordAt(bytes, start + Long.BYTES), Long.BYTES, length));
    }
    end += (to - from) * RowLayout.PAIR_BYTES;
    return to;
  }

  /** The longest row decides how all are copied, so that no branch depends on one length. */
  private void addShort(ArrayRows source, int from, int to, int longest) {
    MemorySegment page = this.page;
    byte[] bytes = source.bytes();
    int at = end;
    for (int row = from; row < to; row++) {
      int start = source.starts()[row];
      int header = RowLayout.shortHeader(source.keyLength(row), source.payloadLength(row));
      int stored = RowLayout.SHORT.storedLength(header);
      Bytes.setInt(page, at, header);
      long target = (long) at + RowLayout.SHORT_HEADER_BYTES;
      if (longest <= 2 * Long.BYTES) {
        Bytes.setLong(page, target, Bytes.wordAt(bytes, start));
        Bytes.setLong(page, target + Long.BYTES, Bytes.wordAt(bytes, start + Long.BYTES));
      } else if (longest <= Bytes.BULK_BYTES) {
        Bytes.copyWords(bytes, start, page, target, stored - RowLayout.SHORT_HEADER_BYTES);
      } else {
        MemorySegment.copy(
            bytes,
            start,
            page,
            ValueLayout.JAVA_BYTE,
            target,
            stored - RowLayout.SHORT_HEADER_BYTES);
      }
      at += stored;
    }
    end = at;
  }

  private int addAny(ArrayRows source, int from, int to) {
    int row = from;
    for (; row < to && layout.fits(source.keyLength(row), source.payloadLength(row)); row++) {
      Bytes.copy(
          source.bytes(),
          source.starts()[row],
          page,
          (long) end + layout.keyOffset,
          source.rowLength(row));
      end = layout.finishRow(page, end, source.keyLength(row), source.payloadLength(row));
    }
    return row;
  }

  /** Moves on to a page that is not in use, and returns whether one has room for the row. */
  public boolean reusePage(int rowLength) {
    for (int next = pagesInUse; next < pages.size(); next++) {
      if (pages.get(next).byteSize() >= pageBytesFor(rowLength)) {
        turnTo(next);
        return true;
      }
    }
    return false;
  }

  /** Moves on to new memory, cut into pages of this size, which several rows may share or not. */
  public void addPages(MemorySegment memory, int pageBytes, boolean shared) {
    int first = pages.size();
    for (long at = 0; at < memory.byteSize(); at += pageBytes) {
      pages.add(memory.asSlice(at, pageBytes));
    }
    heldBytes += memory.byteSize();
    largestSharedPage = Math.max(largestSharedPage, shared ? pageBytes : 0);
    turnTo(first);
  }

  /** Makes an unused page the next, so that none is skipped. */
  private void turnTo(int unused) {
    seal();
    Collections.swap(pages, unused, pagesInUse);
    page = pages.get(pagesInUse++);
    start = 0;
    end = 0;
    limit = (int) Math.min(page.byteSize(), largestSharedPage) - pageBytesFor(0);
  }

  private void seal() {
    if (end > start) {
      sealed.add(new Stretch(page, layout, start, end, rows - sealedRows));
    }
    start = end;
    sealedRows = rows;
  }

  /** Returns all rows. */
  public List<Stretch> stretches() {
    seal();
    return sealed;
  }

  /** Forgets the rows and keeps the pages. */
  public void clear() {
    sealed.clear();
    pagesInUse = 0;
    page = MemorySegment.NULL;
    start = 0;
    end = 0;
    limit = -1;
    sealedRows = 0;
    rows = 0;
  }

  /** Forgets the pages too, once it has been cleared. */
  public void dropPages() {
    pages.clear();
    heldBytes = 0;
    largestSharedPage = 0;
  }

  public int rows() {
    return rows;
  }

  public int pageCount() {
    return pages.size();
  }

  public long heldBytes() {
    return heldBytes;
  }

  /** Returns the most bytes that several rows take in one page. */
  public int largestSharedPage() {
    return largestSharedPage;
  }
}
