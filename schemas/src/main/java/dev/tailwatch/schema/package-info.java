/** Classes generated from Tailwatch's Avro schemas. Call {@link SchemaClasses#trust()} before reading one. */
@NullMarked
package dev.tailwatch.schema;

import org.jspecify.annotations.NullMarked;
