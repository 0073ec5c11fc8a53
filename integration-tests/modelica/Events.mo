package Events "Models with events, to be exported as FMUs. They need no library."
  model Ball "A ball above a surface that moves at v; f acts on the surface"
    parameter Real m = 0.2, c = 1e6, d = 1e-5, g = 9.81, z0 = 0.2, w0 = 0;
    input Real v;
    output Real f, z(start = z0, fixed = true);
    Real w(start = w0, fixed = true), s(start = 0, fixed = true);
  equation
    der(s) = v;
    der(z) = w;
    f = if z < s then c * (z - s) * (1 + 1e4 * d * (v - w)) else 0;
    m * der(w) = -f - m * g;
  end Ball;

  model Plate "Two masses on springs"
    input Real f;
    output Real v(start = 0, fixed = true);
    Real q(start = 0, fixed = true), q2(start = 0, fixed = true), v2(start = 0, fixed = true);
  equation
    der(q) = v;
    der(q2) = v2;
    2 * der(v) = f - 2e4 * (q - q2) - 20 * v;
    2 * der(v2) = 2e4 * (q - 2 * q2) - 20 * v2;
  end Plate;

  model Impact
    Ball a;
    Plate b;
  equation
    a.v = b.v;
    b.f = a.f;
  end Impact;

  model Stage "A buck converter's switch, diode and coil; the current f flows out at the voltage v"
    parameter Real U = 48, L = 2e-4, period = 1e-4, duty = 0.4, Ron = 0.02, Goff = 1e-5;
    input Real v;
    output Real f(start = 0, fixed = true);
    Boolean closed(start = false, fixed = true), blocking(start = true);
    Real node, s "runs along the diode's characteristic";
  equation
    when {sample(period / 8, period), sample(period / 8 + duty * period, period)} then
      closed = not pre(closed);
    end when;
    blocking = s < 0;
    -node = s * (if blocking then 1 else Ron);
    f = (U - node) * (if closed then 1 / Ron else Goff) + s * (if blocking then Goff else 1);
    L * der(f) = node - v;
  end Stage;

  model Filter "A capacitor, and a load with a coil"
    input Real f;
    output Real v(start = 0, fixed = true);
    Real i(start = 0, fixed = true);
  equation
    1e-4 * der(v) = f - i;
    1e-4 * der(i) = v - 5 * i;
  end Filter;

  model Converter
    Stage a;
    Filter b;
  equation
    a.v = b.v;
    b.f = a.f;
  end Converter;

  model Controller "A sampled PI controller that holds the speed v at 1 by the force f"
    parameter Real period = 0.002, k = 30, ki = 200, most = 20;
    input Real v;
    output Real f(start = 0, fixed = true);
    discrete Real x(start = 0, fixed = true);
  equation
    when sample(period / 4, period) then
      x = pre(x) + period * (1 - v);
      f = min(most, max(-most, k * (1 - v) + ki * x));
    end when;
  end Controller;

  model Drive "Two masses, joined by a spring"
    input Real f;
    output Real v(start = 0, fixed = true);
    Real s(start = 0, fixed = true), v2(start = 0, fixed = true);
  equation
    der(s) = v - v2;
    der(v) = f - 4e3 * s;
    2 * der(v2) = 4e3 * s - v2;
  end Drive;

  model Loop
    Controller a;
    Drive b;
  equation
    a.v = b.v;
    b.f = a.f;
  end Loop;
end Events;
