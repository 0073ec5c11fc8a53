package portsplit.input;

import java.util.List;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/** A folder or a file that holds matrices by name. */
interface MatrixStore {
  /** The matrix with this upper-case name, or null. */
  @Nullable DMatrixSparseCSC find(String name);

  /** Says that a matrix is missing, and what there is instead. */
  String lacks(String name);

  /** What it holds that could be a matrix under another name than these. */
  List<String> others(List<String> names);

  /** What to add to a refusal that something unrelated may have caused. */
  default String advice() {
    return "";
  }
}
