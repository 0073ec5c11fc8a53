package portsplit.model;

/** The release. A test holds it equal to the version in pom.xml. */
@Internal
public final class Version {
  public static final String NUMBER = "0.1.0";
  public static final String TOOL = "Portsplit " + NUMBER;

  private Version() {}
}
