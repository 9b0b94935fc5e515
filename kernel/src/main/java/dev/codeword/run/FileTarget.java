package dev.codeword.run;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.codeword.internal.disk.Failures;
import dev.codeword.internal.disk.PendingFile;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The target for a path. */
record FileTarget(PendingFile file, Path path) implements RunTarget {
  static FileTarget replacing(Path path) {
    try {
      return new FileTarget(PendingFile.create(path), path);
    } catch (IOException e) {
      throw Failures.cannot("write the run file " + path, e);
    }
  }

  /** A file that was replaced could not be brought back by {@link #delete}. */
  static FileTarget ofNew(Path path) {
    if (Files.exists(path, NOFOLLOW_LINKS)) {
      String reason = "it exists, and only a new file may be written";
      throw Failures.cannot(
          "write the run file " + path,
          new FileAlreadyExistsException(path.toString(), null, reason));
    }
    return replacing(path);
  }

  @Override
  public void append(MemorySegment bytes) throws IOException {
    file.append(bytes);
  }

  @Override
  public void commit() throws IOException {
    try {
      file.commit();
    } catch (IOException e) {
      if (file.isInPlace()) {
        throw Failures.cannot("make the name of the complete run file " + path + " durable", e);
      }
      throw e;
    }
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  @Override
  public void delete() throws IOException {
    if (file.isInPlace()) {
      Files.deleteIfExists(path);
    }
  }

  @Override
  public String toString() {
    return path.toString();
  }
}
