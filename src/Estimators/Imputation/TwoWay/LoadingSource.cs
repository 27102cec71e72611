namespace Sim.Estimators.Imputation.TwoWay;

/// <summary>The data whose principal components divide and weight the items.</summary>
internal enum LoadingSource
{
    /// <summary>The data, completed afresh by <c>tw-e</c> for each imputation.</summary>
    Completed,

    /// <summary>A fresh bootstrap sample, completed by <c>tw-e</c>.</summary>
    Bootstrap,

    Original,
}
