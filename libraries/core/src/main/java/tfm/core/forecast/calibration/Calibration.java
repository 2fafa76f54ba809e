package tfm.core.forecast.calibration;

import tfm.core.forecast.marginal.MarginalModel;
import tfm.core.forecast.marginal.Marginals;
import tfm.core.history.Origin;
import tfm.core.storage.SafeTensors;

/** Sets the spread of a model's distributions, by errors that the model has not trained on. */
public interface Calibration {
    /** Of the model's distributions for the whole horizon at an origin. The memo changes no result. */
    Marginals apply(MarginalModel model, Origin origin, Marginals marginals, TrialMemo memo);

    /** For frames that the model has made itself, whose errors say nothing. */
    Calibration fedBack(MarginalModel model);

    /** Its section of a model file. */
    void write(SafeTensors content);
}
