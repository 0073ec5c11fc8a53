package portsplit.results;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import portsplit.master.Energy;
import portsplit.master.ErrorEstimate;
import portsplit.master.Extremes;
import portsplit.master.Summary;
import portsplit.model.ModalForm;
import portsplit.model.UnitSpec;
import portsplit.system.RunInfo;

/** Writes summary.json (docs/reference/result-files.md). */
final class SummaryFile {
  private static final int FORMAT = 1;

  private SummaryFile() {}

  static void write(
      OutputStream out, RunInfo run, double step, Summary summary, List<Extremes.Range> ranges)
      throws IOException {
    try (JsonGenerator json = new JsonFactory().createGenerator(out).useDefaultPrettyPrinter()) {
      json.writeStartObject();
      json.writeNumberField("format", FORMAT);
      json.writeStringField("system", run.name());
      texts(json, "set", run.settings());
      json.writeStringField("scheme", run.plan().scheme().toString());
      json.writeStringField("engine", run.engine().toString());
      json.writeNumberField("step", step);
      json.writeNumberField("start", run.plan().start());
      json.writeNumberField("stop", run.plan().stop());
      json.writeNumberField("steps", summary.steps());
      json.writeNumberField("seconds", summary.seconds());
      json.writeNumberField("order", run.plan().order());
      ErrorEstimate error = summary.error();
      if (error != null) {
        json.writeObjectFieldStart("error");
        json.writeNumberField("tolerance", error.tolerance());
        if (Double.isFinite(error.estimate())) {
          json.writeNumberField("estimate", error.estimate());
        } else {
          json.writeNullField("estimate");
        }
        json.writeStringField("kind", error.kind().toString());
        if (!error.variable().isEmpty()) {
          json.writeStringField("variable", error.variable());
        }
        json.writeStringField("leftOut", error.leftOut());
        json.writeEndObject();
      }
      json.writeBooleanField("measured", summary.measured());
      energy(json, summary.energy());
      json.writeBooleanField("guaranteed", summary.guaranteed());
      json.writeStringField("verdict", summary.verdict());
      json.writeArrayFieldStart("couplings");
      for (Summary.Link link : summary.links()) {
        link(json, link);
      }
      json.writeEndArray();
      json.writeObjectFieldStart("units");
      for (int i = 0; i < summary.units().size(); i++) {
        Summary.UnitResult unit = summary.units().get(i);
        json.writeObjectFieldStart(unit.name());
        json.writeStringField("method", unit.method().toString());
        json.writeBooleanField("reportsEnergy", unit.metered());
        json.writeNumberField("steps", unit.steps());
        if (run.network().units().get(i) instanceof UnitSpec.OfModel own
            && ModalForm.of(own.model()).isPresent()) {
          json.writeNumberField("modes", own.model().states().size() / 2);
        }
        int substeps = run.network().units().get(i).substeps();
        if (error != null && !run.plan().controlled() && substeps > 0) {
          json.writeNumberField("substeps", substeps);
        }
        json.writeEndObject();
      }
      json.writeEndObject();
      extremes(json, ranges);
      texts(json, "warnings", summary.warnings());
      json.writeEndObject();
      json.writeRaw('\n');
    }
  }

  private static void energy(JsonGenerator json, Energy energy) throws IOException {
    json.writeObjectFieldStart("energy");
    json.writeNumberField("initial", energy.initial());
    json.writeNumberField("final", energy.stored());
    json.writeNumberField("supplied", energy.supplied());
    json.writeNumberField("dissipated", energy.dissipated());
    json.writeNumberField("couplingResidual", energy.couplingResidual());
    json.writeNumberField("largestRise", energy.largestRise());
    json.writeEndObject();
  }

  private static void link(JsonGenerator json, Summary.Link link) throws IOException {
    json.writeStartObject();
    json.writeStringField("kind", link.kind());
    texts(json, "ports", List.of(link.a(), link.b()));
    json.writeBooleanField("guaranteed", link.guaranteed());
    json.writeNumberField("order", link.order());
    json.writeStringField("reason", link.reason());
    finite(json, "residual", link.residual());
    json.writeEndObject();
  }

  private static void extremes(JsonGenerator json, List<Extremes.Range> ranges) throws IOException {
    json.writeObjectFieldStart("extremes");
    for (Extremes.Range range : ranges) {
      json.writeObjectFieldStart(range.variable().name());
      finite(json, "min", range.min());
      finite(json, "minTime", range.minTime());
      finite(json, "max", range.max());
      finite(json, "maxTime", range.maxTime());
      finite(json, "uncertainty", range.uncertainty());
      json.writeBooleanField("resolved", range.resolved());
      json.writeEndObject();
    }
    json.writeEndObject();
  }

  private static void finite(JsonGenerator json, String name, double value) throws IOException {
    if (Double.isFinite(value)) {
      json.writeNumberField(name, value);
    } else {
      json.writeNullField(name);
    }
  }

  private static void texts(JsonGenerator json, String name, List<String> texts)
      throws IOException {
    json.writeFieldName(name);
    json.writeArray(texts.toArray(String[]::new), 0, texts.size());
  }
}
