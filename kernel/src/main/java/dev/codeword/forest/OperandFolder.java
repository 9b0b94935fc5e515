package dev.codeword.forest;

/**
 * Applies {@linkplain VersionedKey.Kind#OPERAND operands} to what lies under them, down to a value
 * or a deletion. An operand with nothing under it is the value.
 *
 * <p>Compactions fold in stages, so either payload may be the result of earlier calls: the fold
 * must be associative. It need not commute. It is called on the thread that reads.
 */
@FunctionalInterface
public interface OperandFolder {
  /**
   * {@linkplain Version#rewrite Rewrites} an operand to be its effect on the next older operand or
   * value of the same user key, which cannot be rewritten.
   */
  void fold(Version newer, Version older);
}
