package portsplit.report;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Writes the figures of a page as JSON that is safe inside a script element. page.js reads it. */
final class PageData {
  private final JsonGenerator json;
  private final List<Packed> arrays = new ArrayList<>();
  private final IdentityHashMap<Packed, Integer> places = new IdentityHashMap<>();

  /**
   * Doubles cut to their leading bytes, in Base64. That keeps their whole range, and is smaller and
   * quicker than decimals. A page holds each instance once, however many figures use it.
   */
  record Packed(int bytes, String base64) {
    static Packed exactly(double[] values) {
      return of(values, Double.BYTES);
    }

    /** 3 bytes keep nearly four digits, and 5 keep eight. */
    static Packed of(double[] values, int bytes) {
      int dropped = 8 * (Double.BYTES - bytes);
      long half = (1L << dropped) >>> 1;
      byte[] packed = new byte[values.length * bytes];
      int at = 0;
      for (double value : values) {
        long bits = Double.doubleToLongBits(value) + half;
        for (int shift = 56; shift >= dropped; shift -= 8) {
          packed[at++] = (byte) (bits >>> shift);
        }
      }
      return new Packed(bytes, Base64.getEncoder().encodeToString(packed));
    }
  }

  private PageData(JsonGenerator json) {
    this.json = json;
  }

  static void write(OutputStream out, List<Figure> figures) throws IOException {
    var text = new StringWriter();
    try (JsonGenerator json = new JsonFactory().createGenerator(text)) {
      var data = new PageData(json);
      json.writeStartObject();
      json.writeArrayFieldStart("figures");
      for (Figure figure : figures) {
        data.value(figure.data());
      }
      json.writeEndArray();
      json.writeArrayFieldStart("arrays");
      for (Packed array : data.arrays) {
        data.value(List.of(array.bytes(), array.base64()));
      }
      json.writeEndArray();
      json.writeEndObject();
    }
    // Only "<" can end the element or start a comment in it, and JSON has it only in strings.
    out.write(text.toString().replace("<", "\\u003c").getBytes(StandardCharsets.UTF_8));
  }

  private void value(Object value) throws IOException {
    if (value instanceof Packed array) {
      if (places.putIfAbsent(array, arrays.size()) == null) {
        arrays.add(array);
      }
      value(Map.of("array", places.getOrDefault(array, 0)));
    } else if (value instanceof Map<?, ?> map) {
      json.writeStartObject();
      for (Map.Entry<?, ?> entry : new TreeMap<>(map).entrySet()) {
        json.writeFieldName(entry.getKey().toString());
        value(entry.getValue());
      }
      json.writeEndObject();
    } else if (value instanceof List<?> list) {
      json.writeStartArray();
      for (Object item : list) {
        value(item);
      }
      json.writeEndArray();
    } else {
      json.writeObject(value);
    }
  }
}
