package portsplit.system;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import portsplit.fmi.host.HostLoss;
import portsplit.fmi.host.Hosting;
import portsplit.master.Master;
import portsplit.master.Plan;
import portsplit.model.InputException;
import portsplit.model.Internal;
import portsplit.model.Names;
import portsplit.model.Network;
import portsplit.model.RunException;
import portsplit.units.MethodChoice;

/**
 * Runs a system, and starts it again with plainer methods while one that we chose fails, or with
 * shorter steps while {@link CheckRuns} asks for that.
 */
@Internal
public final class Attempts {
  private Attempts() {}

  /** A run that nobody watches. */
  public static <T> T run(
      Network network,
      Plan plan,
      Engine engine,
      Hosting hosting,
      Consumer<String> listener,
      Function<Session, T> work) {
    return run(network, plan, engine, hosting, listener, PilotObserver.NONE, work);
  }

  /**
   * Like {@link #open}, after the pilot runs that find a basis, or a fixed step for a tolerance.
   */
  public static <T> T run(
      Network network,
      Plan plan,
      Engine engine,
      Hosting hosting,
      Consumer<String> listener,
      PilotObserver watch,
      Function<Session, T> work) {
    Function<Session, T> watched =
        session -> watch.over(session.master(), () -> work.apply(session));
    Reduction.Choice reduced = Reduction.of(network, plan, hosting, watch);
    if (!StepSearch.needed(plan)) {
      return open(reduced.network(), reduced.plan(), engine, hosting, listener, watched);
    }
    StepSearch.Choice choice =
        new StepSearch(reduced.network(), reduced.plan(), hosting, watch).find();
    return open(
        choice.network(),
        choice.plan(),
        engine,
        hosting,
        listener,
        session -> watched.apply(session.piloted(choice.error())));
  }

  /**
   * Gives the work a session that is open for as long as it takes. The work is called anew for each
   * attempt.
   *
   * @param listener gets each warning once
   */
  public static <T> T open(
      Network network,
      Plan plan,
      Engine engine,
      Hosting hosting,
      Consumer<String> listener,
      Function<Session, T> work) {
    return open(
        Reduction.of(network, plan, hosting, PilotObserver.NONE),
        engine,
        hosting,
        listener,
        false,
        work);
  }

  /**
   * Like {@link #open}, for a run that its caller advances. The work starts the session, and owns
   * it if it returns. Such a run cannot be made again, so it has neither pilot runs nor a check
   * run.
   */
  public static <T> T stepped(
      Network network,
      Plan plan,
      Engine engine,
      Hosting hosting,
      Consumer<String> listener,
      Function<Session, T> work) {
    if (StepSearch.needed(plan)) {
      throw new InputException(
          "for %s a tolerance needs pilot runs, which a stepped run cannot have; give a step, or use moments"
              .formatted(plan.scheme()));
    }
    return open(Reduction.stepped(network, plan, hosting), engine, hosting, listener, true, work);
  }

  private static <T> T open(
      Reduction.Choice reduced,
      Engine engine,
      Hosting hosting,
      Consumer<String> listener,
      boolean stepped,
      Function<Session, T> work) {
    var methods = new MethodChoice();
    Set<String> said = ConcurrentHashMap.newKeySet();
    Set<String> saidBefore = ConcurrentHashMap.newKeySet();
    Consumer<String> once =
        warning -> {
          said.add(warning);
          if (!saidBefore.contains(warning)) {
            listener.accept(warning);
          }
        };
    List<String> retreats = new ArrayList<>();
    var checks = new CheckRuns(reduced.plan());
    while (true) {
      saidBefore.addAll(said);
      Session session;
      try {
        session =
            new Session(
                new Reduction.Choice(reduced.network(), checks.plan()),
                engine,
                hosting,
                methods,
                stepped,
                once);
      } catch (InputException | RunException e) {
        retreats.add(retreat(e, hopeless(e) ? List.of() : methods.giveWayToOpen()));
        continue;
      }
      boolean handedOver = false;
      try {
        session.announce(retreats);
        if (!stepped) {
          session.checkBy(checks);
        }
        T done = work.apply(session);
        handedOver = stepped;
        return done;
      } catch (CheckRuns.Again finer) {
        // The checks now hold the plan of the next run.
      } catch (RunException e) {
        Master master = session.master();
        if (master.cancelled() || hopeless(e)) {
          throw e;
        } else if (checks.retriesBlowUp(master)) {
          continue;
        }
        checks.restart();
        Optional<HostLoss> crash = HostLoss.behind(e);
        retreats.add(
            retreat(
                e,
                crash.isPresent()
                    ? methods.giveWayAfterCrash(crash.get().unit(), master.extrapolated())
                    : methods.giveWay(master.suspects(), master.extrapolated())));
      } finally {
        if (!handedOver) {
          session.master().close();
          session.close();
        }
      }
    }
  }

  /**
   * A method is not to blame for a full disk or a kill, and a timeout is a wish to wait no more.
   */
  static boolean hopeless(RuntimeException failure) {
    return failure.getCause() instanceof IOException
        || (failure instanceof RunException run && run.isInherent())
        || HostLoss.behind(failure)
            .filter(loss -> !loss.byItself() || loss.unit().isEmpty())
            .isPresent();
  }

  /** The warning for these changes of method. With none, the failure stands. */
  private static String retreat(RuntimeException failure, List<String> changes) {
    if (changes.isEmpty()) {
      throw failure;
    }
    String cause =
        failure instanceof RunException run ? run.finding() : String.valueOf(failure.getMessage());
    return "%s; the run starts again, with %s"
        .formatted(cause.lines().findFirst().orElse(""), Names.some(changes, 4));
  }
}
