// The state of k-means and PCA, as vectors on the axes of a Space. It is stored in the model file.

export interface KMeansModel {
  centers: Float64Array[];
  standardize: boolean;
}

export interface PcaModel {
  means: Float64Array;
  components: Float64Array[];
  standardize: boolean;
}
