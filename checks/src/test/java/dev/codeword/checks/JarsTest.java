package dev.codeword.checks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A user's program compiles and runs against the core jars alone, with no flag and no warning. */
class JarsTest {
  /** It spills, on two threads, and takes memory in pieces large enough for huge pages. */
  private static final String PROGRAM =
      """
      package user;

      import dev.codeword.cursor.Cursor;
      import dev.codeword.key.*;
      import dev.codeword.memory.MemoryBudget;
      import dev.codeword.sort.*;

      public final class Main {
        private Main() {}

        /** An overload of either method would make these calls ambiguous. */
        static void submit(java.util.concurrent.ExecutorService pool, Sorter sorter, dev.codeword.run.RunFile run) {
          pool.submit(sorter::finish);
          pool.submit(run::verify);
        }

        public static void main(String[] arguments) {
          KeyEncoder key = new KeyEncoder(KeySchema.of(Column.int64("n"), Column.text("t")));
          SortOptions options = SortOptions.defaults().threads(2);
          try (Sorter sorter = Sorter.open(MemoryBudget.ofMebibytes(24), options)) {
            for (int i = 30_000; i > 0; i--) {
              sorter.add(key.reset().putLong(i).putText(null), new byte[1000]);
            }
            try (Cursor rows = sorter.finish()) {
              rows.next();
              System.out.print(new KeyDecoder(key.schema()).wrap(rows.key()).get(0));
            }
          }
        }
      }
      """;

  @TempDir Path dir;

  @Test
  void onTheClassPath() throws Exception {
    assertEquals("1", java("-cp", compile("-cp", write("Main", PROGRAM)), "user.Main"));
  }

  @Test
  void onTheModulePath() throws Exception {
    Path module = write("module-info", "module user { requires dev.codeword.operators; }");
    String path = compile("-p", module, write("Main", PROGRAM));
    assertEquals("1", java("-p", path, "-m", "user/user.Main"));
  }

  /** Returns the path on which to run the sources. */
  private String compile(String pathOption, Path... sources) {
    Path classes = dir.resolve("classes");
    assertEquals(
        "",
        Javac.compile(
            List.of(sources), classes, "-Xlint:all,-path", pathOption, Project.corePath()));
    return Project.corePath() + File.pathSeparator + classes;
  }

  private Path write(String name, String source) throws IOException {
    return Files.writeString(dir.resolve(name + ".java"), source);
  }

  /** Runs a JVM with only these arguments, and returns its output and errors. It must succeed. */
  private static String java(String... arguments) throws IOException, InterruptedException {
    ProcessBuilder builder = new ProcessBuilder(new ArrayList<>(List.of(arguments)));
    builder.command().addFirst(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    builder.environment().keySet().removeIf(name -> name.matches(".*JAVA_(TOOL_)?OPTIONS"));
    Process child = builder.redirectErrorStream(true).start();
    String output = new String(child.getInputStream().readAllBytes(), UTF_8);
    assertEquals(0, child.waitFor(), output);
    return output;
  }
}
