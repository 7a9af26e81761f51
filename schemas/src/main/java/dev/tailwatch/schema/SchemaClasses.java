package dev.tailwatch.schema;

import org.apache.avro.util.ClassSecurityValidator;

/** Lets Avro read into the generated classes, which it otherwise refuses with a {@link SecurityException}. */
public final class SchemaClasses {
    private SchemaClasses() {}

    /** Adds the classes of this package to those that Avro already trusts. Call it once, before the first read. */
    public static void trust() {
        String own = SchemaClasses.class.getPackageName();
        ClassSecurityValidator.setGlobal(ClassSecurityValidator.composite(
                ClassSecurityValidator.getGlobal(),
                type -> type.getPackageName().equals(own)));
    }
}
