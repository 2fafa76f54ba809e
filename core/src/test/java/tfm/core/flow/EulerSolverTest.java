package tfm.core.flow;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import tfm.core.tensor.Tensor;

class EulerSolverTest {
    @Test
    void compoundsAFieldEqualToItsStateOverTheAngle() {
        Tensor state = Tensor.of(1, 2, 1, i -> i + 1);

        new EulerSolver(t -> Tensor.of(1, 1, 1, i -> 2 * t), 4).solve((ops, z, t) -> z, state);

        // Four turns of 1/2 multiply by 1.5 each.
        assertThat(state.data()).containsExactly(5.0625f, 10.125f);
    }

    @Test
    void asksTheFieldAtTheStartOfEachStep() {
        Tensor state = new Tensor(1, 1, 1);

        new EulerSolver(t -> Tensor.of(1, 1, 1, i -> t), 4).solve((ops, z, t) -> Tensor.of(1, 1, 1, i -> t), state);

        assertThat(state.data()).containsExactly((0 + 0.25f + 0.5f + 0.75f) / 4);
    }
}
