package portsplit.model;

import java.lang.annotation.Documented;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/**
 * Marks a package, type or member that is public only so that Portsplit's packages can share it. It
 * may change or go in any release.
 */
@Internal
@Documented
@Retention(RetentionPolicy.RUNTIME)
public @interface Internal {}
