namespace Aftershock.Models.Etas.Fitting;

/// <summary>Finds the parameters that maximise the likelihood for the very background that they imply.</summary>
internal interface IEtasOptimizer
{
    /// <summary>Searches on from a pass, and reports each point reached. The pass returned has its second derivatives.</summary>
    (LikelihoodEvaluation Pass, bool Converged) Run(LikelihoodEvaluation pass, Action<LikelihoodEvaluation> reached);
}
