// The state of k-means and PCA, as vectors in a FeatureSpace. It is stored in the model file.

export interface KMeansModel {
  centers: Float64Array[];
  standardize: boolean;
}

export interface PcaModel {
  means: Float64Array;
  components: Float64Array[];
  standardize: boolean;
}
