package tfm.streamapp.store;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.avro.specific.SpecificRecord;
import tfm.avro.CourseState;
import tfm.catalog.NewerFormatException;
import tfm.catalog.client.Store;
import tfm.core.history.Course;
import tfm.streamapp.legacy.OldValues;
import tfm.wire.codec.SingleObject;

/** A store's value is a byte with its version, so that no release misreads a later one's, and then a record in Avro. */
public final class StateFormat {
    private static final byte VERSION = 3;

    private StateFormat() {}

    static byte[] encode(SpecificRecord record) {
        byte[] avro = SingleObject.encode(record);
        return ByteBuffer.allocate(1 + avro.length).put(VERSION).put(avro).array();
    }

    public static <V> V decode(Store store, byte[] value, Class<V> type) {
        if (value[0] < 1 || value[0] > VERSION) {
            throw new NewerFormatException("the state store " + store.label(), Byte.toString(value[0]), VERSION);
        }
        return OldValues.isOld(value)
                ? type.cast(OldValues.converted(store, value))
                : SingleObject.decode(Arrays.copyOfRange(value, 1, value.length), type);
    }

    public static Course course(CourseState state) {
        return new Course(
                state.getStart(),
                state.getSettled(),
                state.getAhead(),
                state.getWitnesses(),
                state.getLeads(),
                state.getAgreeing());
    }

    public static CourseState state(Course course) {
        return new CourseState(
                course.start(),
                course.settled(),
                course.ahead(),
                course.witnesses(),
                course.leads(),
                course.agreeing());
    }
}
