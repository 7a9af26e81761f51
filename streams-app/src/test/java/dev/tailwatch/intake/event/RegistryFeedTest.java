package dev.tailwatch.intake.event;

import static dev.tailwatch.intake.event.Events.cause;
import static dev.tailwatch.intake.event.Events.confluent;
import static dev.tailwatch.intake.event.Events.decoder;
import static dev.tailwatch.intake.event.Events.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimId;
import dev.tailwatch.claim.ClaimUpdate;
import dev.tailwatch.wire.kafka.ClusterException;
import dev.tailwatch.wire.registry.RegistryStandIn;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.time.LocalDate;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.apache.avro.Schema;
import org.apache.kafka.test.TestSslUtils;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RegistryFeedTest {
    /** Another order, an int for a double, a field more and most of ours missing. */
    private static final Schema WRITER = Events.schema("""
            {'type':'record','name':'TheirClaim','fields':[{'name':'amount','type':'int'},
              {'name':'handlers','type':{'type':'array','items':'string'}},
              {'name':'occurred_at','type':'string'},{'name':'claim_id','type':'string'}]}""");

    private static final byte[] RECORD =
            confluent(1, WRITER, "{'amount':5,'handlers':['x'],'occurred_at':'2024-01-31','claim_id':'A'}");
    private static final ClaimUpdate CLAIM =
            ClaimUpdate.of(Claim.of("A", "default", LocalDate.of(2024, 1, 31), 5), null);

    @AutoClose
    private final RegistryStandIn registry = new RegistryStandIn();

    private final EventDecoder decoder = using(registry.url(), "");

    RegistryFeedTest() throws IOException {
        register(WRITER);
    }

    private static EventDecoder using(String url, String more) {
        return decoder("schema_registry: {url: '" + url + "', " + more + "}");
    }

    private int register(Schema schema) {
        return registry.register(schema.getName(), Map.of("schema", schema.toString()));
    }

    @Test
    void aWritersSchemaIsFetchedOnceAndResolvedAgainstOurs() {
        assertThat(decoder.decode(null, RECORD, false)).isEqualTo(CLAIM);
        registry.setDown(true);
        assertThat(decoder.decode(null, RECORD, false)).isEqualTo(CLAIM);
        assertThat(registry.requests()).containsExactly("GET /schemas/ids/1");
    }

    @Test
    void aSchemaInAnotherContextIsFoundByItsSubject() {
        registry.registerInContext(7, "claims-value", Map.of("schema", WRITER.toString()));
        byte[] record = RECORD.clone();
        record[4] = 7;
        assertThat(decoder.decode(null, record, false)).isEqualTo(CLAIM);
    }

    @Test
    void aJsonSchemaSaysWhatItsConnectTypesAre() {
        String schema = """
                {'type':'object','properties':{'after':{'oneOf':[{'type':'null'},{'$ref':'#/definitions/row'}]}},
                 'definitions':{'row':{'type':'object','properties':{
                   'occurred_at':{'type':'integer','title':'io.debezium.time.MicroTimestamp','connect.type':'int64'},
                   'amount':{'oneOf':[{'type':'null'},{'type':'number','title':'org.apache.kafka.connect.data.Decimal',
                     'connect.type':'bytes','connect.parameters':{'scale':'2'}}]}}}}}""";
        int id = registry.register("j", Map.of("schemaType", "JSON", "schema", schema.replace('\'', '"')));
        String change = "{'op':'c','after':{'claim_id':'A','occurred_at':1706659200000000,'amount':'AfQ='}}";
        assertThat(decoder.decode(null, confluent(id, Events.json(change)), false))
                .isEqualTo(CLAIM);
    }

    @Test
    void aSchemaThatCannotBeHadIsAReject() {
        int protobuf = registry.register("p", Map.of("schema", "message A {}", "schemaType", "PROTOBUF"));
        int broken = registry.register("b", Map.of("schema", "{\"type\":\"Nowhere\"}"));

        assertThat(cause(decoder, confluent(99, new byte[1]))).startsWith("Schema id 99 is not in the schema registry");
        assertThat(cause(decoder, confluent(protobuf, new byte[1]))).contains("PROTOBUF");
        assertThat(cause(decoder, confluent(broken, new byte[1]))).contains("not a usable Avro schema");
        assertThat(cause(decoder(""), RECORD)).contains("Set schema_registry.url");
    }

    @Test
    void aRegistryThatIsAwayRejectsNothing() {
        registry.setDown(true);
        assertWaits(decoder, "HTTP 500");
        registry.setDown(false);
        assertWaits(using(registry.url() + "/wrong-path", ""), "HTTP 404");

        assertThat(decoder.decode(null, RECORD, false)).isEqualTo(CLAIM);
    }

    @Test
    void theNextAddressIsTriedWhenOneFails() throws IOException {
        try (RegistryStandIn failing = new RegistryStandIn()) {
            failing.setDown(true);
            EventDecoder both =
                    decoder("schema_registry: {url: ['%s', '%s']}".formatted(failing.url(), registry.url()));

            assertThat(both.decode(null, RECORD, false)).isEqualTo(CLAIM);
        }
    }

    @Test
    void basicAuthIsSentAndAWrongPasswordWaits() {
        registry.requireSignIn("key", "sécret");

        assertWaits(using(registry.url(), "username: key, password: wrong"), "HTTP 401");
        assertThat(using(registry.url(), "username: key, password: sécret").decode(null, RECORD, false))
                .isEqualTo(CLAIM);
    }

    @Test
    void tlsChecksTheRegistryAndShowsOurCertificate(@TempDir Path folder) throws Exception {
        KeyPair keys = TestSslUtils.generateKeyPair("RSA");
        Certificate certificate =
                new TestSslUtils.CertificateBuilder().sanDnsNames("localhost").generate("CN=localhost", keys);
        char[] password = "changeit".toCharArray();
        KeyStore store = KeyStore.getInstance("PKCS12");
        store.load(null, null);
        store.setKeyEntry("own", keys.getPrivate(), password, new Certificate[] {certificate});
        try (OutputStream out = Files.newOutputStream(folder.resolve("own.p12"))) {
            store.store(out, password);
        }
        Files.writeString(
                folder.resolve("ca.pem"),
                "-----BEGIN CERTIFICATE-----\n" + Base64.getMimeEncoder().encodeToString(certificate.getEncoded())
                        + "\n-----END CERTIFICATE-----\n");
        KeyManagerFactory identity = KeyManagerFactory.getInstance("PKIX");
        identity.init(store, password);
        TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
        trust.init(store);
        SSLContext tls = SSLContext.getInstance("TLS");
        tls.init(identity.getKeyManagers(), trust.getTrustManagers(), null);
        String authority = "ca_file: '" + folder.resolve("ca.pem") + "', ";
        String own = "keystore: '" + folder.resolve("own.p12") + "', keystore_password: changeit";

        try (RegistryStandIn secure = RegistryStandIn.withMutualTls(tls)) {
            secure.register("claims-value", Map.of("schema", WRITER.toString()));

            assertThat(using(secure.url(), authority + own).decode(null, RECORD, false))
                    .isEqualTo(CLAIM);
            assertWaits(using(secure.url(), own), "certification path");
            assertWaits(using(secure.url(), authority), secure.url());
            assertWaits(using(secure.url().replace("localhost", "127.0.0.1"), authority + own), "alternative names");
        }
    }

    private static void assertWaits(EventDecoder decoder, String why) {
        assertThatThrownBy(() -> decoder.decode(null, RECORD, false))
                .isInstanceOf(ClusterException.class)
                .hasMessageContaining(why);
    }

    @Test
    void aJsonSchemaRecordIsReadAsJson() {
        int id = registry.register("j", Map.of("schema", "{}", "schemaType", "JSON"));

        assertThat(decoder.decode(
                        null, confluent(id, json("{'claim_id':'A','occurred_at':'2024-01-31','amount':5}")), false))
                .isEqualTo(CLAIM);
    }

    @Test
    void debeziumInAvroIsReadThroughSchemaReferences() {
        String row = """
                {'type':'record','name':'Value','fields':[{'name':'claim_id','type':'string'},
                  {'name':'occurred_at','type':{'type':'int','connect.name':'io.debezium.time.Date'}},
                  {'name':'amount','type':{'type':'record','name':'VariableScaleDecimal',
                    'fields':[{'name':'scale','type':'int'},{'name':'value','type':'bytes'}]}}]}""";
        String envelope = """
                {'type':'record','name':'Envelope','fields':[{'name':'op','type':'string'},{'name':'after','type':['null',%s]}]}""";
        register(Events.schema(row));
        int id = registry.register(
                "envelope",
                Map.of(
                        "schema", envelope.formatted("'Value'").replace('\'', '"'),
                        "references", List.of(Map.of("name", "Value", "subject", "Value", "version", 1))));
        Schema whole = Events.schema(envelope.formatted(row));
        Schema key = Events.schema("{'type':'record','name':'Key','fields':[{'name':'claim_id','type':'string'}]}");
        byte[] insert = confluent(
                id,
                whole,
                "{'op':'c','after':{'Value':{'claim_id':'A','occurred_at':19753,'amount':{'scale':1,'value':'2'}}}}");

        assertThat(decoder.decode(null, insert, false)).isEqualTo(CLAIM);
        assertThat(decoder.decode(
                        confluent(register(key), key, "{'claim_id':'A'}"),
                        confluent(id, whole, "{'op':'d','after':null}"),
                        false))
                .isEqualTo(ClaimUpdate.withdrawal(ClaimId.of("A"), null));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'string'                                          | feffffff0f           | 2147483647 bytes
            'bytes'                                           | 01                   | -1 bytes
            'string'                                          | 02ff                 | not UTF-8
            {'type':'fixed','name':'F','size':2000000000}     | 00                   | 2000000000 bytes
            {'type':'array','items':'null'}                   | feffffffffffffffff01 | 100000 values
            {'type':'array','items':'long'}                   | feffffff0f           | cut off
            {'type':'map','values':'null'}                    | ffffffffffffffffff01 | cut off
            ['null','int']                                    | 08                   | union branch
            'R'                                               | 00                   | 32 levels
            'int'                                             | 0000                 | left over""")
    void aHostileLengthIsRefusedBeforeAnythingIsAllocated(String type, String hex, String cause) {
        int id = register(Events.schema("{'type':'record','name':'R','fields':[{'name':'a','type':" + type + "}]}"));

        assertThat(cause(decoder, confluent(id, HexFormat.of().parseHex(hex)))).contains(cause);
    }
}
