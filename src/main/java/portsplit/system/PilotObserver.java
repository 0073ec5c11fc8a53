package portsplit.system;

import java.util.function.Supplier;
import portsplit.master.Master;
import portsplit.model.Internal;

/** Stands by while a master runs, to show its progress or to cancel it. Pilot runs count too. */
@Internal
public interface PilotObserver {
  PilotObserver NONE =
      new PilotObserver() {
        @Override
        public <T> T over(Master master, Supplier<T> work) {
          return work.get();
        }
      };

  <T> T over(Master master, Supplier<T> work);
}
