/** Many runs of one system: step studies, sweeps and the paper's experiments. */
@Internal
@NullMarked
package portsplit.study;

import org.jspecify.annotations.NullMarked;
import portsplit.model.Internal;
