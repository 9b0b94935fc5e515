package dev.codeword.cli.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codeword.cli.command.Arguments;
import dev.codeword.cli.command.Subcommand;
import dev.codeword.cli.command.Usage;
import dev.codeword.cli.io.Console;
import dev.codeword.key.KeyDecoder;
import dev.codeword.key.KeySchema;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.run.BlockCodec;
import dev.codeword.run.RunFile;
import java.io.PrintWriter;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.util.HexFormat;
import java.util.List;

/** {@code codeword inspect}. */
public final class InspectCommand implements Subcommand {
  private static final int SHOWN_KEY_BYTES = 64;

  @Override
  public Usage usage() {
    return new Usage("FILE", "Describe a run file, and verify every byte of it.", List.of(), "");
  }

  @Override
  public int run(Arguments arguments, Console console) {
    MemoryBudget budget = MemoryBudget.of(Runtime.getRuntime().maxMemory());
    PrintWriter out = console.text();
    try (RunFile run = RunFile.open(budget, DumpCommand.operand(arguments, console))) {
      out.println("file: " + run.path());
      out.println("format_version: " + run.formatVersion());
      out.println("bytes: " + run.sizeBytes());
      out.println("rows: " + run.rowCount());
      out.println("blocks: " + run.blockCount());
      out.println("compression: " + run.codec().map(BlockCodec::name).orElse("none"));
      out.println("schema: " + run.schema().map(KeySchema::toString).orElse("none"));
      out.flush();
      run.verify();
      out.println("range_tombstones: " + run.rangeTombstones().size());
      run.firstKey().ifPresent(key -> out.println("first_key: " + show(run, key)));
      run.lastKey().ifPresent(key -> out.println("last_key: " + show(run, key)));
      out.println("verified: ok");
      out.flush();
      return 0;
    }
  }

  private static String show(RunFile run, byte[] key) {
    return run.schema()
        .map(schema -> RowText.columns(new KeyDecoder(schema).wrap(key), ", "))
        .orElseGet(() -> showRaw(key));
  }

  /** Shows the start of a key as text if it is that, and else as hex digits. */
  private static String showRaw(byte[] key) {
    int length = Math.min(key.length, SHOWN_KEY_BYTES);
    CharBuffer text = CharBuffer.allocate(length);
    boolean whole = length == key.length;
    boolean isText =
        !UTF_8.newDecoder().decode(ByteBuffer.wrap(key, 0, length), text, whole).isError();
    String shown = RowText.escape(text.flip().toString());
    if (!isText || shown.chars().anyMatch(Character::isISOControl)) {
      shown = "0x" + HexFormat.of().formatHex(key, 0, length);
    }
    return whole ? shown : shown + "... (" + key.length + " bytes)";
  }
}
