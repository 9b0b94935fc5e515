package dev.codeword.cli.csv;

import dev.codeword.cli.io.Words;
import dev.codeword.cli.table.Header;
import dev.codeword.cli.table.Table;
import dev.codeword.key.Column;
import java.util.List;
import java.util.Locale;

/**
 * One {@code --key}.
 *
 * @param column a name, or a number from 1
 */
record Key(String column, KeyType type, boolean descending, Nulls nulls) {
  /** Where a key says that its nulls go. */
  enum Nulls {
    FIRST,
    LAST,
    /** Last; but an empty cell of text is then no null, and sorts as the empty text. */
    UNSAID
  }

  /** Takes known words off the end, so that a column's name may have colons. */
  static Key parse(String text, boolean reverse) {
    String column = text;
    KeyType type = null;
    Boolean descending = null;
    Nulls nulls = Nulls.UNSAID;
    for (int colon; (colon = column.lastIndexOf(':')) > 0; column = column.substring(0, colon)) {
      String word = column.substring(colon + 1).strip().toLowerCase(Locale.ROOT);
      if (descending == null && (word.equals("desc") || word.equals("asc"))) {
        descending = word.equals("desc");
      } else if (nulls == Nulls.UNSAID
          && (word.equals("nulls-first") || word.equals("nulls-last"))) {
        nulls = word.equals("nulls-first") ? Nulls.FIRST : Nulls.LAST;
      } else if (type == null && KeyType.named(word).isPresent()) {
        type = KeyType.named(word).get();
      } else {
        break;
      }
    }
    return new Key(
        column,
        type == null ? KeyType.TEXT : type,
        Boolean.TRUE.equals(descending) != reverse,
        nulls);
  }

  boolean isNumbered() {
    return column.matches("\\d{1,9}");
  }

  /**
   * Returns the index of this key's column in a table that is on its first record. A number that is
   * a column's place means that place.
   */
  int indexIn(Header header, Table table) {
    int place = isNumbered() ? Integer.parseInt(column) : 0;
    if (place >= 1 && place <= header.width()) {
      return place - 1;
    }
    List<Integer> found = header.indexesOf(column);
    if (found.size() > 1) {
      throw table.failure(
          ": columns [%s] are all named %s; give the number of one"
              .formatted(
                  Words.list(found.stream().map(index -> index + 1).toList()),
                  Words.quote(column)));
    }
    if (found.isEmpty()) {
      throw table.failure(
          ": there is no column %s; the columns are %s%s"
              .formatted(Words.quote(column), header, advice(header, table)));
    }
    return found.getFirst();
  }

  private String advice(Header header, Table table) {
    String ours = isNumbered() ? "" : GnuKey.translate(column, "").orElse("");
    if (!ours.isEmpty()) {
      return "; GNU sort's key is spelled " + ours + " here";
    }
    if (column.contains(":")) {
      return "; after a colon come " + KeyType.words() + ", desc, nulls-first";
    }
    if (!header.indexesOf('"' + column + '"').isEmpty()) {
      return "; try --quote '\"'";
    }
    if (header.width() == 1 && (isNumbered() || table.layout().splittingOption().isPresent())) {
      return "; try " + table.layout().splittingOption().orElse("--delimiter with what parts them");
    }
    return isNumbered()
        ? ""
        : header.nearest(column).map(name -> "; the nearest is " + Words.quote(name)).orElse("");
  }

  /** Returns this key as the column of a schema, where its place makes its name unique. */
  Column toColumn(int place) {
    Column made = Column.of("key " + (place + 1), type.column);
    made = descending ? made.descending() : made;
    return nulls == Nulls.FIRST ? made.nullsFirst() : made;
  }
}
