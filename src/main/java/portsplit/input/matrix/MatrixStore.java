package portsplit.input.matrix;

import java.util.Collection;
import java.util.List;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;
import portsplit.input.NamedMatrices;

/** A folder or a file that holds matrices by name. */
interface MatrixStore {
  /** The matrix with this upper-case name, or null. */
  @Nullable DMatrixSparseCSC find(String name);

  /** Whether there is one of that name, without reading it. */
  boolean has(String name);

  /** Says that a matrix is missing, and what there is instead. */
  String lacks(String name);

  /** What it holds that could be a matrix under another name than these. */
  List<String> others(List<String> names);

  /** Whether one of the {@link #others} seems to belong to the model. */
  default boolean looksMeant(String other) {
    return true;
  }

  /** The files that have been read. */
  Collection<NamedMatrices> opened();

  /** What the user should know about how the files were read. */
  default List<String> notes() {
    return opened().stream().flatMap(file -> file.notes().stream()).distinct().toList();
  }

  /** What to add to a refusal that something unrelated may have caused. */
  default String advice() {
    return "";
  }
}
