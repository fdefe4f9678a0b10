namespace Aftershock.Models.Etas.Fitting;

/// <summary>Finds the parameters that maximise the likelihood for the background that those same parameters imply.</summary>
internal interface IEtasOptimizer
{
    /// <summary>Searches from an evaluation, and reports each point reached. The evaluation returned has its second derivatives.</summary>
    (LikelihoodEvaluation Evaluation, bool Converged) Run(LikelihoodEvaluation evaluation, Action<LikelihoodEvaluation> reached);
}
