package dev.codeword.cursor;

import java.util.Iterator;
import java.util.Map;
import java.util.NavigableMap;
import org.jspecify.annotations.Nullable;

/** The entries of a sorted map. */
final class MapSource implements RowSource {
  private final NavigableMap<byte[], byte[]> map;
  private Iterator<Map.Entry<byte[], byte[]>> entries;

  MapSource(NavigableMap<byte[], byte[]> map) {
    this.map = map;
    entries = map.entrySet().iterator();
  }

  @Override
  public boolean read(SortedSink sink) {
    boolean more = entries.hasNext();
    if (more) {
      Map.Entry<byte[], byte[]> entry = entries.next();
      sink.add(entry.getKey(), entry.getValue());
    }
    return more;
  }

  @Override
  public boolean canSeek() {
    return true;
  }

  /** A view of a map refuses keys outside its range, so the start is a key that it has. */
  @Override
  public void seek(byte[] key) {
    byte[] first = map.ceilingKey(key);
    entries = (first == null ? Map.<byte[], byte[]>of() : map.tailMap(first)).entrySet().iterator();
  }

  @Override
  public boolean canReverse() {
    return true;
  }

  @Override
  public void seekBelow(byte @Nullable [] end) {
    byte[] above = end == null ? null : map.ceilingKey(end);
    var below = above == null ? map : map.headMap(above, false);
    entries = below.descendingMap().entrySet().iterator();
  }
}
